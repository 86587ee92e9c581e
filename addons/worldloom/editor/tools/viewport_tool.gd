@tool
extends HFlowContainer
## A bar under the 3D view, and what the mouse does in that view while the bar is there.
##
## It turns the editor's events into a drag: `_press`, then `_move`, then `_release`.

signal overlay_changed

const History := preload("../history.gd")
const Pen := preload("pen.gd")
const Ui := preload("../ui.gd")

const FIELD_WIDTH := 110.0

var generator: Node3D:
	set(value):
		finish()
		generator = value
		_camera = null
		if value != null:
			_adopt()

var is_dragging := false

## The view that the mouse was last in, and the last that it did there.
var _camera: Camera3D
var _mouse: InputEventMouse


func _notification(what: int) -> void:
	# No release will come once another window has the mouse.
	if what == NOTIFICATION_APPLICATION_FOCUS_OUT:
		finish()


func is_usable() -> bool:
	return is_instance_valid(generator) and generator.is_inside_tree()


## Returns whether the event was used.
func take_input(camera: Camera3D, event: InputEvent) -> bool:
	if not is_usable():
		return false
	if event is InputEventKey:
		# An undo in the middle of a drag would tear it.
		if is_dragging and event.is_pressed() and (event as InputEventKey).keycode == KEY_Z:
			finish()
		var is_flying := Input.is_mouse_button_pressed(MOUSE_BUTTON_RIGHT)
		var is_used := not is_flying and _take_key(event)
		if is_used:
			# Otherwise the view's menu would still take a digit for its own shortcut.
			get_viewport().set_input_as_handled()
		overlay_changed.emit()
		return is_used
	if not event is InputEventMouse:
		return false
	_camera = camera
	_mouse = event
	return _take_mouse()


## Ends the drag, if there is one.
func finish() -> void:
	if is_dragging:
		is_dragging = false
		if is_instance_valid(generator):
			_release()
		overlay_changed.emit()


func draw_overlay(_pen: Pen) -> void:
	pass


func _take_mouse() -> bool:
	var button := _mouse as InputEventMouseButton
	if button == null:
		if not _mouse.button_mask & MOUSE_BUTTON_MASK_LEFT:
			finish()
		_move()
		return is_dragging
	# With Alt, the left button turns the view in some navigation schemes.
	if button.button_index != MOUSE_BUTTON_LEFT or (button.alt_pressed and not is_dragging):
		return false
	var was_dragging := is_dragging
	finish()
	if button.pressed:
		_move()
		is_dragging = _press()
		overlay_changed.emit()
	return is_dragging or was_dragging


## The start of the mouse's ray, in the generator's space.
func _ray_origin() -> Vector3:
	return generator.to_local(_camera.project_ray_origin(_mouse.position / Pen.shrink_of(_camera)))


func _ray_direction() -> Vector3:
	var direction := _camera.project_ray_normal(_mouse.position / Pen.shrink_of(_camera))
	return (generator.global_basis.inverse() * direction).normalized()


func _add_field(field: Control, tooltip: String) -> void:
	field.custom_minimum_size.x = Ui.scaled(FIELD_WIDTH)
	field.size_flags_horizontal = SIZE_FILL
	field.tooltip_text = tooltip
	add_child(field)


## A new generator is to be edited.
func _adopt() -> void:
	pass


func _take_key(_key: InputEventKey) -> bool:
	return false


func _move() -> void:
	pass


## Returns whether a drag starts.
func _press() -> bool:
	return false


func _release() -> void:
	pass
