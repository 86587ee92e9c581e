## Turns any typed name into the name of one folder, and back.

## Short enough for every file system, at four bytes a character.
const MAX_LENGTH := 40
const UNNAMED := "New world"
## What a path, a file system or the decoding would give a meaning to.
const SPECIAL_CHARACTERS := '/\\:*?"<>|.%+'
const WINDOWS_DEVICES := "(?i)^(con|prn|aux|nul|com\\d|lpt\\d)$"


## [param typed], with a number after it if [param parent] already holds something of that name.
static func unused_name(parent: String, typed: String) -> String:
	var wanted := typed.strip_escapes().left(MAX_LENGTH).strip_edges()
	if wanted.is_empty():
		wanted = UNNAMED
	var taken := _lowercase_entries(parent)
	var world_name := wanted
	var number := 1
	while _encode(world_name).to_lower() in taken:
		number += 1
		world_name = "%s %d" % [wanted, number]
	return world_name


static func folder_of(parent: String, world_name: String) -> String:
	return parent.path_join(_encode(world_name))


static func name_of(folder: String) -> String:
	var decoded := folder.get_file().uri_decode()
	# A folder that was named by hand is shown as it is.
	return decoded if _encode(decoded) == folder.get_file() else folder.get_file()


static func _encode(world_name: String) -> String:
	var is_device := RegEx.create_from_string(WINDOWS_DEVICES).search(world_name) != null
	var encoded := ""
	for character: String in world_name:
		encoded += _escape(character) if is_device or character in SPECIAL_CHARACTERS else character
	return encoded


static func _escape(character: String) -> String:
	return "%%%02X" % character.unicode_at(0)


## Windows and macOS ignore letter case.
static func _lowercase_entries(parent: String) -> PackedStringArray:
	var entries := PackedStringArray()
	var folder := DirAccess.open(parent)
	if folder != null:
		folder.include_hidden = true
		for entry: String in folder.get_directories() + folder.get_files():
			entries.append(entry.to_lower())
	return entries
