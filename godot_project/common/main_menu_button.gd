extends Button
## Leads from a demo's own menu to the main one.

const Demos := preload("res://menu/demos.gd")


func _pressed() -> void:
	get_tree().change_scene_to_file(Demos.MAIN_MENU)
