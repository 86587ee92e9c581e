extends RefCounted
## One block of GDScript from the manual, and the script that runs it.

const Sample := preload("sample.gd")

const MANUAL := "res://manual"
const READER := "res://tests/docs/reader.gd"
const MEMBER_STARTS := ["func ", "static ", "signal ", "class ", "@"]

var page: String
## The number of the block's opening fence in its page, counting from 1.
var fence_line: int
var lines: Array[String] = []


static func all() -> Array[Sample]:
	var pages := ["README.md"]
	for file in DirAccess.get_files_at(MANUAL.path_join("docs")):
		pages.append("docs/" + file)
	var samples: Array[Sample] = []
	for path in pages:
		samples.append_array(in_page(path, FileAccess.get_file_as_string(MANUAL.path_join(path))))
	return samples


static func in_page(path: String, text: String) -> Array[Sample]:
	var samples: Array[Sample] = []
	var open: Sample
	var indent := ""
	var page_lines := text.replace("\r\n", "\n").split("\n")
	for index in page_lines.size():
		var line := page_lines[index]
		if line.strip_edges() == "```gdscript":
			open = Sample.new()
			open.page = path
			open.fence_line = index + 1
			indent = line.get_slice("`", 0)
			samples.append(open)
		elif line.strip_edges() == "```":
			open = null
		elif open != null:
			open.lines.append(line.trim_prefix(indent))
	return samples


func place(index := 0) -> String:
	return "%s:%d" % [page, fence_line + 1 + index]


## Errors name this file, and its lines have the numbers that they have in the page.
func script_name() -> String:
	return "%d-%s.gd" % [fence_line + 1, page.get_file()]


## A sample is statements, which become `run`, or a script's members, or a whole script.
func source() -> String:
	if _is_whole():
		return "\n".repeat(fence_line) + "\n".join(lines)
	var is_statements := not lines.any(func(line): return MEMBER_STARTS.any(line.begins_with))
	var text := 'extends "%s"' % READER + "\n".repeat(fence_line - 1)
	text += "func run():\n" if is_statements else "\n"
	var marked := block_starts()
	for index in lines.size():
		var line := lines[index]
		if index in marked:
			line = line.insert(line.length() - line.dedent().length(), "reach(%d); " % index)
		text += ("\t" if is_statements else "") + line + "\n"
	return text


## The place of each of `block_starts`, by its index.
func branches() -> Dictionary:
	var places := {}
	for index in [] if _is_whole() else block_starts():
		places[index] = place(index)
	return places


## The first line under each `if`, `for` and `func` that must run. Those under a test for failure
## need not.
func block_starts() -> Array:
	var opener := RegEx.create_from_string(r"^\s*(if|for|func) (?!not |.*!= OK).*:\s*(#.*)?$")
	var compound := RegEx.create_from_string(r"^\s*(#|(if|for|while|match) )")
	return range(1, lines.size()).filter(
		func(index): return opener.search(lines[index - 1]) and not compound.search(lines[index])
	)


func _is_whole() -> bool:
	return lines.any(func(line): return line.begins_with("extends "))
