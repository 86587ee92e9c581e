extends "res://tests/harness/test_case.gd"
## No line of released.txt may change or go. Add one for each new member, and for each method that
## gains an optional argument.

const Listing := preload("listing.gd")


func test_every_released_member_and_default_is_as_it_was():
	var current := Listing.lines()
	for line in _released():
		var is_kept: bool = line in current or current.any(_extends.bind(line))
		check(is_kept, "this has changed or gone: " + line)


func test_every_member_is_listed():
	var released := _released()
	for line in Listing.lines():
		check(line in released, "add this to released.txt: " + line)


func test_only_optional_arguments_extend_a_method():
	check(_extends("A.b(c: int, d: int = 1) -> Nil", "A.b(c: int) -> Nil"))
	check(_extends("A.b(d: int = 1) -> Nil", "A.b() -> Nil"))
	check(not _extends("A.b(c: int, d: int) -> Nil", "A.b(c: int) -> Nil"))
	check(not _extends("A.b(c: int = 12) -> Nil", "A.b(c: int = 1) -> Nil"))
	check(not _extends("A.b(c: int, d: int = 1) -> int", "A.b(c: int) -> Nil"))


func _extends(line: String, released: String) -> bool:
	var old := released.split(") -> ")
	if old.size() != 2 or not line.begins_with(old[0]) or not line.ends_with(") -> " + old[1]):
		return false
	var start := "^" if old[0].ends_with("(") else "^, "
	var optional := RegEx.create_from_string(start + r"\w+: \w+ = ")
	return optional.search(line.trim_prefix(old[0])) != null


func _released() -> PackedStringArray:
	return FileAccess.get_file_as_string(Listing.RELEASED).replace("\r", "").split("\n", false)
