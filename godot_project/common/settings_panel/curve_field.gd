extends Control
## Edits a Curve: click to add a point, drag to move it, and right-click to remove it.

const MARGIN := 8.0
const GRAB_RADIUS := 10.0
const SEGMENTS := 64
## The least distance along x between points, so that a dragged one keeps its index.
const POINT_GAP := 0.01

var _curve: Curve
var _dragged := -1


func _init(curve: Curve) -> void:
	_curve = curve
	custom_minimum_size.y = 130.0
	tooltip_text = "Click to add a point, drag to move it, right-click to remove it."


func _draw() -> void:
	draw_style_box(get_theme_stylebox(&"normal", &"LineEdit"), Rect2(Vector2.ZERO, size))
	var color := get_theme_color(&"font_color", &"Label")
	var line := PackedVector2Array()
	for step: int in SEGMENTS + 1:
		var x := lerpf(_curve.min_domain, _curve.max_domain, float(step) / SEGMENTS)
		line.append(_to_pixels(Vector2(x, _curve.sample(x))).clamp(Vector2.ZERO, size))
	draw_polyline(line, Color(color, 0.7), 1.5, true)
	for index: int in _curve.point_count:
		draw_circle(_to_pixels(_curve.get_point_position(index)), 4.0, color)


func _gui_input(event: InputEvent) -> void:
	if event is InputEventMouseButton:
		_dragged = -1
		if event.is_pressed():
			_press(event as InputEventMouseButton)
	elif event is InputEventMouseMotion and _dragged >= 0:
		_drag_to(_from_pixels((event as InputEventMouseMotion).position))


func _press(click: InputEventMouseButton) -> void:
	var index := _point_at(click.position)
	if click.button_index == MOUSE_BUTTON_LEFT and index >= 0:
		_dragged = index
	elif click.button_index == MOUSE_BUTTON_LEFT:
		_dragged = _curve.add_point(_from_pixels(click.position))
		_smooth_around(_dragged)
	elif click.button_index == MOUSE_BUTTON_RIGHT and index >= 0 and _curve.point_count > 2:
		_curve.remove_point(index)
		_smooth_around(index)


func _drag_to(point: Vector2) -> void:
	if _dragged > 0:
		point.x = maxf(point.x, _curve.get_point_position(_dragged - 1).x + POINT_GAP)
	if _dragged < _curve.point_count - 1:
		point.x = minf(point.x, _curve.get_point_position(_dragged + 1).x - POINT_GAP)
	_dragged = _curve.set_point_offset(_dragged, point.x)
	_curve.set_point_value(_dragged, point.y)
	_smooth_around(_dragged)


## There are no tangent handles: an edited point and its neighbours follow the points beside them.
func _smooth_around(middle: int) -> void:
	var last := _curve.point_count - 1
	for index: int in range(maxi(middle - 1, 0), mini(middle + 1, last) + 1):
		var before := _curve.get_point_position(maxi(index - 1, 0))
		var after := _curve.get_point_position(mini(index + 1, last))
		var slope := (after.y - before.y) / maxf(after.x - before.x, POINT_GAP)
		_curve.set_point_left_tangent(index, slope)
		_curve.set_point_right_tangent(index, slope)
	queue_redraw()


func _point_at(pixel: Vector2) -> int:
	for index: int in _curve.point_count:
		if _to_pixels(_curve.get_point_position(index)).distance_to(pixel) <= GRAB_RADIUS:
			return index
	return -1


func _to_pixels(point: Vector2) -> Vector2:
	return Vector2(
		remap(point.x, _curve.min_domain, _curve.max_domain, MARGIN, size.x - MARGIN),
		remap(point.y, _curve.min_value, _curve.max_value, size.y - MARGIN, MARGIN)
	)


func _from_pixels(pixel: Vector2) -> Vector2:
	var inside := pixel.clamp(Vector2.ONE * MARGIN, size - Vector2.ONE * MARGIN)
	return Vector2(
		remap(inside.x, MARGIN, size.x - MARGIN, _curve.min_domain, _curve.max_domain),
		remap(inside.y, size.y - MARGIN, MARGIN, _curve.min_value, _curve.max_value)
	)
