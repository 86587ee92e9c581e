extends "res://tests/harness/test_case.gd"
## The base of tests that work the demo's buttons, fields and keys.


## The first button under [param parent] that shows this text, or null.
func find_button(parent: Node, text: String) -> Button:
	for button: Button in parent.find_children("", "Button", true, false):
		if button.text == text and button.is_visible_in_tree():
			return button
	return null


func press(parent: Node, text: String) -> void:
	var button := find_button(parent, text)
	if not check(button != null and not button.disabled, 'no button "%s" to press' % text):
		return
	if button.toggle_mode:
		button.button_pressed = not button.button_pressed
	button.pressed.emit()


func type_number(row: Node, number: float) -> void:
	var field: LineEdit = row.find_children("", "LineEdit", true, false)[0]
	field.text = str(number)
	field.focus_exited.emit()


func tap(key: Key) -> void:
	for is_pressed: bool in [true, false]:
		var event := InputEventKey.new()
		event.keycode = key
		event.physical_keycode = key
		event.pressed = is_pressed
		get_viewport().push_input(event)


func shown_texts(parent: Node) -> PackedStringArray:
	var texts := PackedStringArray()
	for label: Label in parent.find_children("", "Label", true, false):
		if label.is_visible_in_tree():
			texts.append(label.text)
	return texts
