@tool
extends "viewport_tool.gd"
## What terrain and block brushes share: a row of modes on the number keys, a size on the bracket
## keys, and strokes that are one undo step each.

const NONE := -1
const SIZE_STEP := 1.25
## Later modes than this take turns on the key 0.
const DIGITS := 9

## An index into the modes, or NONE to leave the mouse to the editor.
var mode := NONE:
	set(value):
		finish()
		mode = value
		_last_mode = _last_mode if value == NONE else value
		for index: int in _buttons.size():
			_buttons[index].set_pressed_no_signal(index == mode)
		_show_fields()
		overlay_changed.emit()

var size_field: EditorSpinSlider

var _buttons: Array[Button] = []
var _lettered: Dictionary[int, int] = {}
var _last_mode := 0
var _is_inverted := false
var _is_shifted := false
var _stroke_title := ""
var _has_failed := false


## Forgets all that was shaped by hand, as one undo step.
func clear_design() -> void:
	finish()
	if not is_usable():
		return
	if generator.begin_design() == OK:
		generator.clear_design()
		History.end_stroke("Clear the brush strokes", generator)
	else:
		History.set_property("Clear the brush strokes", generator, &"design", null)


## Each of `modes` has a `title`, an `icon` and a `tip`. The last ones may have their own `key`.
func _add_modes(modes: Array[Dictionary]) -> void:
	for index: int in modes.size():
		var key := OS.get_keycode_string(
			modes[index].get("key", KEY_0 + (index + 1) * int(index < DIGITS))
		)
		var tip := "%s (B, then %s)\n%s" % [modes[index].title, key, modes[index].tip]
		if modes[index].has("key"):
			_lettered[modes[index].key] = index
		var button := Ui.button(modes[index].title, modes[index].icon, tip, _toggle.bind(index))
		button.theme_type_variation = &"FlatButton"
		button.toggle_mode = true
		button.focus_mode = FOCUS_NONE
		_buttons.append(button)
		add_child(button)
	add_child(Ui.button("", "Clear", "Clear all brush strokes.", clear_design))


## The first click in a newly selected world must not dig a hole in it.
func _adopt() -> void:
	mode = NONE


func _toggle(index: int) -> void:
	mode = NONE if mode == index else index


func _take_key(key: InputEventKey) -> bool:
	if key.keycode == KEY_CTRL or key.keycode == KEY_META:
		_is_inverted = key.pressed
	elif key.keycode == KEY_SHIFT:
		_is_shifted = key.pressed
	if not key.pressed or key.get_modifiers_mask() != 0:
		return false
	if key.keycode == KEY_B and not key.echo:
		_toggle(_last_mode)
		return true
	# Without a brush the digits turn the view, as they do for any other node.
	if mode == NONE:
		return false
	var number := key.physical_keycode - KEY_1
	if key.physical_keycode == KEY_0 and _buttons.size() > DIGITS:
		mode = mode + 1 if mode >= DIGITS and mode + 1 < _buttons.size() else DIGITS
		return true
	var is_numbered := number >= 0 and number < mini(_buttons.size() - _lettered.size(), DIGITS)
	if is_numbered or _lettered.has(key.physical_keycode):
		mode = _lettered.get(key.physical_keycode, number)
		return true
	return _take_brush_key(key.physical_keycode)


func _take_brush_key(key: Key) -> bool:
	var size_now := size_field.value
	match key:
		KEY_ESCAPE:
			mode = NONE
		KEY_BRACKETLEFT:
			size_field.value = minf(size_now / SIZE_STEP, size_now - size_field.step)
		KEY_BRACKETRIGHT:
			size_field.value = maxf(size_now * SIZE_STEP, size_now + size_field.step)
		_:
			return false
	return true


func _take_mouse() -> bool:
	_is_inverted = _mouse.is_command_or_control_pressed()
	_is_shifted = _mouse.shift_pressed
	if mode == NONE:
		return false
	var button := _mouse as InputEventMouseButton
	# A click that misses the world must not select something else.
	var is_click := button != null and button.button_index == MOUSE_BUTTON_LEFT
	return super() or (is_click and not button.alt_pressed)


## Whether the cursor belongs in this view: not while the view is being turned.
func _is_pointing_in(pen: Pen) -> bool:
	var turning := MOUSE_BUTTON_MASK_RIGHT | MOUSE_BUTTON_MASK_MIDDLE
	return pen.camera == _camera and not _mouse.button_mask & turning


func _begin_stroke(title: String) -> bool:
	_stroke_title = title
	_has_failed = false
	return Ui.succeeded(generator, generator.begin_design())


## Reports only the first failure of a stroke.
func _note(result: int) -> void:
	_has_failed = _has_failed or not Ui.succeeded(generator, result)


func _release() -> void:
	History.end_stroke(_stroke_title, generator)


## Shows only the fields that the mode uses.
func _show_fields() -> void:
	pass
