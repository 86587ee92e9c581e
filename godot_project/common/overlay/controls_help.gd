extends PanelContainer
## A row of keys, each beside what it does.

const GAP := 16

var _shown := PackedStringArray()
var _row := HBoxContainer.new()


func _init() -> void:
	hide()
	mouse_filter = MOUSE_FILTER_IGNORE
	theme_type_variation = &"Card"
	_row.mouse_filter = MOUSE_FILTER_IGNORE
	_row.add_theme_constant_override(&"separation", GAP)
	add_child(_row)


## Each is "key: what it does".
func show_controls(controls: PackedStringArray) -> void:
	if controls == _shown:
		return
	_shown = controls
	visible = not controls.is_empty()
	for old: Node in _row.get_children():
		old.free()
	for control: String in controls:
		var pair := HBoxContainer.new()
		pair.mouse_filter = MOUSE_FILTER_IGNORE
		pair.add_child(_label(control.get_slice(": ", 0), &"KeyCap"))
		pair.add_child(_label(control.get_slice(": ", 1), &""))
		_row.add_child(pair)


func _label(text: String, variation: StringName) -> Label:
	var label := Label.new()
	label.text = text
	label.theme_type_variation = variation
	return label
