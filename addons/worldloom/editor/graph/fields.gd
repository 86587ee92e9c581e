@tool
extends RefCounted
## The controls in which a node's inputs are set.

const Ui := preload("../ui.gd")


static func label(text: String) -> Label:
	var made := Label.new()
	made.text = text
	return made


## `input` is as the graph lists it. If `names` is valid, it gives the texts to choose from.
static func make(input: Dictionary, choose: Callable, names: Callable) -> Control:
	if input.type == "choice":
		return _list(input.name, func() -> Array: return input.choices, choose)
	if input.type != "text":
		return _number(input, choose)
	if names.is_valid():
		return _list(input.name, names, choose)
	if input.name == "name":
		var line := LineEdit.new()
		line.placeholder_text = input.name
		line.text_changed.connect(choose)
		return line
	var text := TextEdit.new()
	text.placeholder_text = input.name
	text.wrap_mode = TextEdit.LINE_WRAPPING_BOUNDARY
	text.custom_minimum_size = (
		Vector2(240.0, 130.0 if input.name == "text" else 84.0) * Ui.scaled(1.0)
	)
	text.text_changed.connect(func() -> void: choose.call(text.text))
	return text


## Leaves a caret where it is, if the value is the one that is being typed.
static func show(field: Control, value: Variant) -> void:
	if field is EditorSpinSlider:
		(field as Range).set_value_no_signal(value if value is float else 0.0)
		field.queue_redraw()
	elif field.get(&"text") != str(value):
		field.set(&"text", str(value))


static func _number(input: Dictionary, choose: Callable) -> Control:
	var step := 1.0 if input.get("whole", false) else 0.001
	var made := Ui.number(input.name, [input.get("min", -1e9), input.get("max", 1e9), step], 0.0)
	made.hide_slider = made.max_value > 100.0
	made.value_changed.connect(
		func(value: float) -> void: choose.call(String.num(value, 3).to_float())
	)
	return made


static func _list(title: String, options: Callable, choose: Callable) -> Control:
	var made := MenuButton.new()
	made.flat = false
	made.tooltip_text = title
	var menu := made.get_popup()
	made.about_to_popup.connect(
		func() -> void:
			menu.clear()
			for option: String in options.call():
				menu.add_item(option)
	)
	made.theme_changed.connect(
		func() -> void: made.icon = made.get_theme_icon(&"arrow", &"OptionButton")
	)
	made.icon_alignment = HORIZONTAL_ALIGNMENT_RIGHT
	menu.index_pressed.connect(func(index: int) -> void: choose.call(menu.get_item_text(index)))
	return made
