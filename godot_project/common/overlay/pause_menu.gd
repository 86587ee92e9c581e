extends Control
## Esc pauses the game, and offers to resume, go to the main menu or quit.

## The player is about to leave, whether or not their work was saved.
signal leaving

const Demos := preload("res://menu/demos.gd")

## Runs before any way out, and returns whether the player's work is safe.
var save := func() -> bool: return true

var _mouse_mode := Input.MOUSE_MODE_VISIBLE
var _focused: Control
## The way out that a failed save has barred.
var _barred_exit: Callable

@onready var _message: Label = %Message
@onready var _discard: Button = %Discard


func _ready() -> void:
	(%Resume as Button).pressed.connect(set_open.bind(false))
	(%MainMenu as Button).pressed.connect(
		leave.bind(get_tree().change_scene_to_file.bind(Demos.MAIN_MENU))
	)
	(%Quit as Button).pressed.connect(leave.bind(get_tree().quit))
	_discard.pressed.connect(func() -> void: _go(_barred_exit))


func _unhandled_input(event: InputEvent) -> void:
	if event.is_action_pressed(&"ui_cancel"):
		set_open(not visible)
		get_viewport().set_input_as_handled()


func _exit_tree() -> void:
	get_tree().paused = false


func set_open(is_open: bool) -> void:
	if is_open == visible:
		return
	visible = is_open
	get_tree().paused = is_open
	if is_open:
		_mouse_mode = Input.mouse_mode
		_focused = get_viewport().gui_get_focus_owner()
		Input.mouse_mode = Input.MOUSE_MODE_VISIBLE
		(%Resume as Button).grab_focus()
	else:
		show_message("")
		Input.mouse_mode = _mouse_mode
		if is_instance_valid(_focused):
			_focused.grab_focus()


## Adds a button of the demo's own.
func add_action(text: String, action: Callable) -> void:
	var button := Button.new()
	button.text = text
	button.theme_type_variation = &"LargeButton"
	button.pressed.connect(action)
	%Column.add_child(button)
	%Column.move_child(button, %Separator.get_index())


## Saves, and then calls [param exit]. If saving fails, the player may still choose to go.
func leave(exit: Callable) -> void:
	if save.call():
		_go(exit)
	else:
		set_open(true)
		_barred_exit = exit
		_discard.show()


func show_title(title: String) -> void:
	(%Title as Label).text = title


func show_message(text: String, variation := &"Dim") -> void:
	_discard.hide()
	_message.text = text
	_message.visible = not text.is_empty()
	_message.theme_type_variation = variation


func show_failure(text: String) -> void:
	set_open(true)
	show_message(text, &"Failure")


func _go(exit: Callable) -> void:
	leaving.emit()
	set_open(false)
	exit.call()
