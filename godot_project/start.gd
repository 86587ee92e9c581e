extends Node
## Opens the demo that `--scene=NAME` names, after `--` on the command line.

const CommandLine := preload("res://common/command_line.gd")

const SCENES: Dictionary[String, String] = {
	"hill_climb": "res://hill_climb/hill_climb.tscn",
	"landscape": "res://landscape/landscape.tscn",
	"voxel": "res://voxel/voxel.tscn",
}


func _ready() -> void:
	var chosen := CommandLine.option("scene", "landscape")
	if SCENES.has(chosen):
		get_tree().change_scene_to_file.call_deferred(SCENES[chosen])
	else:
		printerr('--scene: must be one of %s, but is "%s"' % [", ".join(SCENES.keys()), chosen])
		get_tree().quit(1)
