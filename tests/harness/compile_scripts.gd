extends SceneTree
## Compiles the scripts given as arguments, so that Godot logs what is wrong with them.


func _initialize() -> void:
	for path: String in OS.get_cmdline_user_args():
		if load(path) == null:
			push_error("cannot load %s" % path)
	quit()
