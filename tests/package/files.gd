@tool
extends RefCounted
## Lists files. In an exported game, those under res:// are the contents of its .pck.


static func under(folder: String) -> PackedStringArray:
	var access := DirAccess.open(folder)
	access.include_hidden = true
	var paths := PackedStringArray()
	for file in access.get_files():
		paths.append(folder.path_join(file))
	for inner in access.get_directories():
		paths.append_array(under(folder.path_join(inner)))
	return paths
