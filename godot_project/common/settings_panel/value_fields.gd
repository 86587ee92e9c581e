## Makes the control that edits a plain value, from its entry in a property list.

const NumberField := preload("number_field.gd")


## The control calls [param assign] with each new value. Other types are shown read-only.
static func create(property: Dictionary, value: Variant, assign: Callable) -> Control:
	var range_hint: String = property.hint_string if property.hint == PROPERTY_HINT_RANGE else ""
	var field: Control
	match property.type:
		TYPE_BOOL:
			field = _check_box(value, assign)
		TYPE_INT when property.hint == PROPERTY_HINT_ENUM:
			field = _choice(value, property.hint_string, assign)
		TYPE_INT, TYPE_FLOAT:
			field = _number(value, range_hint, assign)
		TYPE_VECTOR2, TYPE_VECTOR2I:
			field = _vector(value, 2, range_hint, assign)
		TYPE_VECTOR3, TYPE_VECTOR3I:
			field = _vector(value, 3, range_hint, assign)
		TYPE_STRING when property.hint == PROPERTY_HINT_EXPRESSION:
			field = _lines(value, assign)
		TYPE_STRING, TYPE_STRING_NAME:
			field = _text(value, assign)
		TYPE_PACKED_STRING_ARRAY:
			field = _names(value, assign)
		TYPE_COLOR:
			field = _color(value, property.hint != PROPERTY_HINT_COLOR_NO_ALPHA, assign)
		_:
			field = _read_only(value)
	return field


## Puts a caption to the left of [param field].
static func labelled(caption: String, field: Control) -> HBoxContainer:
	var label := Label.new()
	label.text = caption
	label.tooltip_text = caption
	label.mouse_filter = Control.MOUSE_FILTER_PASS
	label.theme_type_variation = &"Dim"
	label.text_overrun_behavior = TextServer.OVERRUN_TRIM_ELLIPSIS
	label.size_flags_horizontal = Control.SIZE_EXPAND_FILL
	field.size_flags_horizontal = Control.SIZE_EXPAND_FILL
	field.size_flags_stretch_ratio = 1.5
	var row := HBoxContainer.new()
	row.add_child(label)
	row.add_child(field)
	return row


static func _check_box(value: bool, assign: Callable) -> CheckBox:
	var box := CheckBox.new()
	box.text = "On"
	box.button_pressed = value
	box.toggled.connect(assign)
	return box


## Each option is "Name" or "Name:value".
static func _choice(value: int, options: String, assign: Callable) -> OptionButton:
	var menu := OptionButton.new()
	menu.fit_to_longest_item = false
	var values: Array[int] = []
	var next := 0
	for option: String in options.split(","):
		values.append(option.get_slice(":", 1).to_int() if ":" in option else next)
		next = values[-1] + 1
		menu.add_item(option.get_slice(":", 0))
	menu.select(values.find(value))
	menu.item_selected.connect(func(index: int) -> void: assign.call(values[index]))
	return menu


static func _number(value: Variant, range_hint: String, assign: Callable) -> NumberField:
	var field := NumberField.new(value, range_hint)
	field.value_changed.connect(assign)
	return field


static func _vector(value: Variant, axes: int, range_hint: String, assign: Callable) -> Control:
	# A lambda captures a vector by value, so the axes share it through an array.
	var shared: Array = [value]
	var assign_axis := func(number: Variant, axis: int) -> void:
		shared[0][axis] = number
		assign.call(shared[0])
	var row := HBoxContainer.new()
	for axis: int in axes:
		var field := NumberField.new(value[axis], range_hint, false)
		field.size_flags_horizontal = Control.SIZE_EXPAND_FILL
		field.value_changed.connect(assign_axis.bind(axis))
		row.add_child(field)
	return row


static func _text(value: String, assign: Callable) -> LineEdit:
	var line := LineEdit.new()
	line.text = value
	line.text_submitted.connect(line.release_focus.unbind(1))
	line.focus_exited.connect(func() -> void: assign.call(line.text))
	return line


static func _lines(value: String, assign: Callable) -> TextEdit:
	var lines := TextEdit.new()
	lines.text = value
	lines.custom_minimum_size.y = 110.0
	lines.wrap_mode = TextEdit.LINE_WRAPPING_BOUNDARY
	lines.focus_exited.connect(func() -> void: assign.call(lines.text))
	return lines


static func _names(value: PackedStringArray, assign: Callable) -> LineEdit:
	var assign_text := func(text: String) -> void:
		var names := PackedStringArray()
		for part: String in text.split(","):
			if not part.strip_edges().is_empty():
				names.append(part.strip_edges())
		assign.call(names)
	var line := _text(", ".join(value), assign_text)
	line.placeholder_text = "names, with commas"
	return line


static func _color(value: Color, has_alpha: bool, assign: Callable) -> ColorPickerButton:
	var button := ColorPickerButton.new()
	button.color = value
	button.edit_alpha = has_alpha
	button.custom_minimum_size.y = 24.0
	button.color_changed.connect(assign)
	return button


static func _read_only(value: Variant) -> Label:
	var label := Label.new()
	label.text_overrun_behavior = TextServer.OVERRUN_TRIM_ELLIPSIS
	label.text = "None" if value == null else str(value)
	if value is Resource:
		var file := (value as Resource).resource_path.get_file()
		label.text = (value as Resource).get_class() if file.is_empty() else file
	return label
