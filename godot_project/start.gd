extends Node
## Opens the demo that `--scene=NAME` names, after `--` on the command line.

const CommandLine := preload("res://common/command_line.gd")
const Demos := preload("res://menu/demos.gd")


func _ready() -> void:
	var chosen := CommandLine.option("scene", "landscape")
	if Demos.ALL.has(chosen):
		get_tree().change_scene_to_file.call_deferred(Demos.ALL[chosen][0])
	else:
		printerr('--scene: must be one of %s, but is "%s"' % [", ".join(Demos.ALL.keys()), chosen])
		get_tree().quit(1)
