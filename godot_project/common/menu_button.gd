extends Button
## Leads to the list of demos.

const MAIN_MENU := "res://menu/main_menu.tscn"


func _pressed() -> void:
	get_tree().change_scene_to_file(MAIN_MENU)
