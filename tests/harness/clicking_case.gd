@tool
extends "editor_case.gd"
## The base of tests that drive the editor with the events of a mouse and a keyboard. They need a
## renderer.

var _mouse := Vector2.ZERO


func _click_button(text: String, within: Node = plugin.dock):
	for button: Button in within.find_children("*", "Button", true, false):
		if (
			button.is_visible_in_tree()
			and (button.text == text or button.tooltip_text.begins_with(text))
		):
			await _click(button.get_global_rect().get_center())
			return
	check(false, "there is a button %s" % text)


func _click(at: Vector2, button := MOUSE_BUTTON_LEFT):
	_move(at, 0)
	_press(button, true)
	_press(button, false)
	await frames(3)


func _drag(from: Vector2, to: Vector2):
	_move(from, 0)
	_press(MOUSE_BUTTON_LEFT, true)
	for share in [0.5, 1.0]:
		_move(from.lerp(to, share), MOUSE_BUTTON_MASK_LEFT)
		await frames(1)
	_press(MOUSE_BUTTON_LEFT, false)
	await frames(3)


func _move(to: Vector2, buttons: int):
	var event := InputEventMouseMotion.new()
	event.position = to
	event.global_position = to
	event.relative = to - _mouse
	event.button_mask = buttons
	_mouse = to
	_send(event)


func _press(button: MouseButton, is_down: bool):
	var event := InputEventMouseButton.new()
	event.position = _mouse
	event.global_position = _mouse
	event.button_index = button
	event.pressed = is_down
	_send(event)


func _type(text: String, window := get_window()):
	for letter in text:
		var event := InputEventKey.new()
		event.unicode = letter.unicode_at(0)
		event.pressed = true
		window.push_input(event)
	await frames(3)


func _key(key: Key, with_ctrl := false, window := get_window()):
	for is_down in [true, false]:
		var event := InputEventKey.new()
		event.keycode = key
		event.command_or_control_autoremap = with_ctrl
		event.pressed = is_down
		window.push_input(event)
	await frames(3)


func _send(event: InputEvent):
	Input.parse_input_event(event)
	Input.flush_buffered_events()
