extends VBoxContainer
## A heading that opens to show a control, which is built when it is first opened.

## Holds the heading, and takes more buttons beside it.
var header := HBoxContainer.new()
var title: String:
	get:
		return _button.text
	set(value):
		_button.text = value
var is_open: bool:
	get:
		return _button.button_pressed
	set(value):
		_button.button_pressed = value

var _button := Button.new()
var _body := PanelContainer.new()
var _build_content: Callable


## [param build_content] returns the control to show.
func _init(heading: String, build_content: Callable) -> void:
	_build_content = build_content
	title = heading
	_button.toggle_mode = true
	_button.alignment = HORIZONTAL_ALIGNMENT_LEFT
	_button.text_overrun_behavior = TextServer.OVERRUN_TRIM_ELLIPSIS
	_button.size_flags_horizontal = SIZE_EXPAND_FILL
	_button.theme_type_variation = &"FoldButton"
	_button.toggled.connect(_on_toggled)
	_body.theme_type_variation = &"Indent"
	header.add_child(_button)
	add_child(header)
	add_child(_body)
	_on_toggled(false)


func _on_toggled(opened: bool) -> void:
	_button.icon = get_theme_icon(&"arrow" if opened else &"arrow_collapsed", &"Tree")
	_body.visible = opened
	if opened and _body.get_child_count() == 0:
		_body.add_child(_build_content.call())
