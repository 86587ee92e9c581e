@tool
extends RefCounted
## Finds the files that a game reads through the addon, and that Godot would not export. It packs
## only the import of a picture, and nothing of a file that is no Resource.

const READERS := "\\b(import_?(heightmap|survey|vox|geojson)|preview_?heightmap)\\b"
const HEIGHTMAPS: Array[String] = [
	"png", "exr", "tif", "tiff", "webp", "r16", "raw", "r32", "hgt", "asc", "bil", "flt", "xyz"
]
const MODELS: Array[String] = ["vox", "geojson"]
const ARCHIVES: Array[String] = ["zip", "gz", "tgz"]
const IMPORTED := HEIGHTMAPS + MODELS + ARCHIVES
const SIDECARS: Array[String] = ["hdr", "prj", "tfw", "pgw"]
const STORE: Array[String] = ["edits.sqlite", "edits.sqlite-wal"]
## A quoted path that is not loaded as a Resource.
const PATH := "(?<!load\\()(?<!path=)(?<!uid=)[\"']((?:res|uid)://[^\"'\\n]+)[\"']"
const PLACEHOLDER := "%[-+\\d.]*[dsf]|\\{\\w*\\}"


## What has to be exported along with the file at `path`.
static func needed_by(path: String) -> Array[String]:
	var files: Array[String] = []
	if path.get_file() == "world.json":
		files.assign(STORE.map(path.get_base_dir().path_join).filter(FileAccess.file_exists))
	elif _imports_files(path):
		var text := FileAccess.get_file_as_string(path)
		for found in RegEx.create_from_string(PATH).search_all(text):
			files.append_array(_files_at(_pattern_of(found.get_string(1))))
	return files


static func _imports_files(path: String) -> bool:
	if path.get_extension() in ["gd", "cs"]:
		var readers := RegEx.create_from_string("(?i)" + READERS)
		return readers.search(FileAccess.get_file_as_string(path)) != null
	if path.get_extension() in ["tscn", "tres"]:
		for dependency in ResourceLoader.get_dependencies(path):
			var file := dependency.split("::")[-1]
			if file.get_extension() in ["gd", "cs"] and _imports_files(file):
				return true
	return false


## Placeholders become wildcards, and a folder stands for the files in it.
static func _pattern_of(written: String) -> String:
	var id := ResourceUID.text_to_id(written)
	if ResourceUID.has_id(id):
		return ResourceUID.get_id_path(id)
	if FileAccess.file_exists(written):
		return written
	if DirAccess.dir_exists_absolute(written):
		return written.path_join("*")
	return RegEx.create_from_string(PLACEHOLDER).sub(written, "*", true)


static func _files_at(pattern: String) -> Array[String]:
	var files: Array[String] = []
	var folder := pattern.get_slice("*", 0).get_base_dir()
	for path in _files_under(folder, pattern.trim_prefix(folder).lstrip("/").count("/")):
		if path.match(pattern) and path.get_extension().to_lower() in IMPORTED:
			files.append(path)
			files.append_array(_sidecars_of(path))
	return files


static func _sidecars_of(path: String) -> Array[String]:
	var unpacked := path.trim_suffix(".gz")
	var is_sidecar := func(file: String) -> bool:
		var belongs := file.get_basename() in [unpacked, unpacked.get_basename()]
		return belongs and file.get_extension().to_lower() in SIDECARS
	return _files_under(path.get_base_dir(), 0).filter(is_sidecar)


static func _files_under(folder: String, depth: int) -> Array[String]:
	var files: Array[String] = []
	if not DirAccess.dir_exists_absolute(folder):
		return files
	for file in DirAccess.get_files_at(folder):
		files.append(folder.path_join(file))
	if depth > 0:
		for inner in DirAccess.get_directories_at(folder):
			files.append_array(_files_under(folder.path_join(inner), depth - 1))
	return files
