extends "res://tests/harness/test_case.gd"
## No line of released.txt may change or go, but to add an optional argument. Add one for each new
## member.

const Listing := preload("listing.gd")


func test_every_released_member_and_default_is_as_it_was():
	var current := Listing.lines()
	for line in _released():
		check(line in current, "this has changed or gone: " + line)


func test_every_member_is_listed():
	var released := _released()
	for line in Listing.lines():
		check(line in released, "add this to released.txt: " + line)


func _released() -> PackedStringArray:
	return FileAccess.get_file_as_string(Listing.RELEASED).replace("\r", "").split("\n", false)
