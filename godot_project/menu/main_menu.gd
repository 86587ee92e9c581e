extends PanelContainer
## Lists the demos.

const Demos := preload("demos.gd")

@onready var _list: GridContainer = %List


func _ready() -> void:
	Input.mouse_mode = Input.MOUSE_MODE_VISIBLE
	get_tree().paused = false
	for demo: Array in Demos.ALL.values():
		var button := Button.new()
		button.text = demo[1]
		button.custom_minimum_size = Vector2(200.0, 48.0)
		button.pressed.connect(get_tree().change_scene_to_file.bind(demo[0]))
		_list.add_child(button)
		var description := Label.new()
		description.text = demo[2]
		description.theme_type_variation = &"Dim"
		_list.add_child(description)
	(_list.get_child(0) as Button).grab_focus()
