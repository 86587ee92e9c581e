extends TextureButton
## Holds an input action while it is pressed, and sinks while anything else holds that action.

@export var action: StringName


func _ready() -> void:
	button_down.connect(Input.action_press.bind(action))
	button_up.connect(Input.action_release.bind(action))


func _process(_delta: float) -> void:
	var is_down := Input.is_action_pressed(action)
	scale.y = 0.86 if is_down else 1.0
	modulate.a = 1.0 if is_down else 0.75


func _exit_tree() -> void:
	if is_pressed():
		Input.action_release(action)
