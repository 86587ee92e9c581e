extends TextureRect
## Holds an input action under the mouse or a finger, and sinks while anything holds that action.

@export var action: StringName

var _is_held := false


func _gui_input(event: InputEvent) -> void:
	var click := event as InputEventMouseButton
	if event is InputEventScreenTouch or (click and click.button_index == MOUSE_BUTTON_LEFT):
		_is_held = event.is_pressed()
		if _is_held:
			Input.action_press(action)
		else:
			Input.action_release(action)


func _process(_delta: float) -> void:
	var is_down := Input.is_action_pressed(action)
	scale.y = 0.86 if is_down else 1.0
	modulate.a = 1.0 if is_down else 0.75


func _exit_tree() -> void:
	if _is_held:
		Input.action_release(action)
