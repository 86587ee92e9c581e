extends HBoxContainer
## A number to type, with a slider if it has a range.
##
## It is no SpinBox, which would round values to its step and 64-bit seeds to a float.

signal value_changed(value: Variant)

const TEXT_WIDTH := 74.0
## A slider whose ends are further apart than this factor is logarithmic.
const MAX_LINEAR_SPAN := 50.0

var _value: Variant
var _is_whole: bool
var _least := -INF
var _most := INF
var _suffix := ""
var _slider: HSlider
var _text := LineEdit.new()


## [param range_hint] is the hint string of a [constant PROPERTY_HINT_RANGE], or empty.
func _init(value: Variant, range_hint := "", has_slider := true) -> void:
	_is_whole = value is int
	var options := range_hint.split(",", false)
	if options.size() >= 2:
		_read_limits(options)
		if has_slider:
			_add_slider(options)
	_text.custom_minimum_size.x = TEXT_WIDTH
	_text.size_flags_horizontal = SIZE_EXPAND_FILL if _slider == null else SIZE_FILL
	_text.select_all_on_focus = true
	_text.text_submitted.connect(_text.release_focus.unbind(1))
	_text.focus_exited.connect(_on_typed)
	add_child(_text)
	show_value(value)


## Does not emit [signal value_changed].
func show_value(value: Variant) -> void:
	_value = value
	_text.text = _format(value)
	if _slider != null:
		_slider.set_value_no_signal(value)


func _read_limits(options: PackedStringArray) -> void:
	_least = -INF if "or_less" in options else options[0].to_float()
	_most = INF if "or_greater" in options else options[1].to_float()
	for option: String in options:
		if option.begins_with("suffix:"):
			_suffix = option.trim_prefix("suffix:")


func _add_slider(options: PackedStringArray) -> void:
	var has_step := options.size() > 2 and options[2].is_valid_float()
	_slider = HSlider.new()
	_slider.step = options[2].to_float() if has_step else (1.0 if _is_whole else 0.01)
	_slider.min_value = options[0].to_float()
	_slider.max_value = options[1].to_float()
	var is_wide := (
		_slider.min_value > 0.0 and _slider.max_value > _slider.min_value * MAX_LINEAR_SPAN
	)
	_slider.exp_edit = is_wide or "exp" in options
	# The wheel scrolls the panel.
	_slider.scrollable = false
	_slider.size_flags_horizontal = SIZE_EXPAND_FILL
	_slider.size_flags_vertical = SIZE_SHRINK_CENTER
	_slider.value_changed.connect(_accept)
	add_child(_slider)


func _on_typed() -> void:
	var typed := _text.text.trim_suffix(_suffix).strip_edges()
	if _text.text == _format(_value) or not typed.is_valid_float():
		show_value(_value)
	elif _is_whole and typed.is_valid_int():
		_accept(typed.to_int())
	else:
		_accept(typed.to_float())


func _accept(number: Variant) -> void:
	if number < _least or number > _most:
		number = clampf(number, _least, _most)
	show_value(type_convert(number, TYPE_INT if _is_whole else TYPE_FLOAT))
	value_changed.emit(_value)


func _format(value: Variant) -> String:
	var digits := str(value) if _is_whole else String.num(value, 3).trim_suffix(".0")
	return ("%s %s" % [digits, _suffix]).strip_edges()
