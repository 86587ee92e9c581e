## The arguments after `--` on Godot's command line.

## Each `--name=value` as a name and its value, and each `--name` with an empty one.
static func options() -> Dictionary[String, String]:
	var found: Dictionary[String, String] = {}
	for argument: String in OS.get_cmdline_user_args():
		var name := argument.get_slice("=", 0)
		found[name] = argument.substr(name.length() + 1)
	return found


static func fail(tree: SceneTree, message: String) -> void:
	printerr(message)
	tree.quit(1)
