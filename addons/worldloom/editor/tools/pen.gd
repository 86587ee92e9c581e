@tool
extends RefCounted
## Draws over one of the editor's 3D views, in a generator's local space. Nothing is added to the
## scene, and neither grass nor fog can hide it.

const Ui := preload("../ui.gd")

const VIEW_COUNT := 4
const SHADOW := Color(0.0, 0.0, 0.0, 0.55)

var overlay: Control
var camera: Camera3D

var _space: Transform3D


func _init(surface: Control, generator: Node3D) -> void:
	overlay = surface
	_space = generator.global_transform
	camera = EditorInterface.get_editor_viewport_3d().get_camera_3d()
	for index: int in VIEW_COUNT:
		var viewport := EditorInterface.get_editor_viewport_3d(index)
		if surface.get_parent().is_ancestor_of(viewport):
			camera = viewport.get_camera_3d()


## How many of the view's pixels there are to one of its camera's: 2 at half resolution.
static func shrink_of(seen_by: Camera3D) -> float:
	var container := seen_by.get_viewport().get_parent() as SubViewportContainer
	return 1.0 if container == null else float(container.stretch_shrink)


## Vector2.INF for a global point behind the camera.
static func project(seen_by: Camera3D, point: Vector3) -> Vector2:
	if seen_by.is_position_behind(point):
		return Vector2.INF
	return seen_by.unproject_position(point) * shrink_of(seen_by)


func to_screen(point: Vector3) -> Vector2:
	return project(camera, _space * point)


func path(points: PackedVector3Array, color: Color, width := 2.0) -> void:
	var segments := PackedVector2Array()
	for index: int in points.size() - 1:
		segments.append_array(_clip(_space * points[index], _space * points[index + 1]))
	if not segments.is_empty():
		overlay.draw_multiline(
			segments, Color(SHADOW, SHADOW.a * color.a), Ui.scaled(width + 1.5), true
		)
		overlay.draw_multiline(segments, color, Ui.scaled(width * 0.75), true)


func box(bounds: AABB, color: Color) -> void:
	# The bits of a corner's number are its x, y and z.
	for corners: Array in [[0, 1, 5, 4, 0, 2, 3, 7, 6, 2], [1, 3], [5, 7], [4, 6]]:
		path(PackedVector3Array(corners.map(bounds.get_endpoint)), color, 1.5)


func dot(point: Vector3, color: Color, radius: float) -> void:
	var at := to_screen(point)
	if at.is_finite():
		overlay.draw_circle(at, Ui.scaled(radius + 1.5), SHADOW, true, -1.0, true)
		overlay.draw_circle(at, Ui.scaled(radius), color, true, -1.0, true)


func plus(point: Vector3, color: Color) -> void:
	dot(point, color, 6.0)
	var at := to_screen(point)
	if at.is_finite():
		for arm: Vector2 in [Vector2(Ui.scaled(4.0), 0.0), Vector2(0.0, Ui.scaled(4.0))]:
			overlay.draw_line(at - arm, at + arm, Color.BLACK, Ui.scaled(1.5))


## Centred on a point, and moved by `offset` pixels.
func label(point: Vector3, text: String, offset := Vector2.ZERO) -> void:
	var at := to_screen(point)
	if at.is_finite():
		_write(at + offset * Ui.scaled(1.0), text)


## A line at the foot of the view that says what the mouse and the keys do.
func hint(text: String) -> void:
	_write(Vector2(overlay.size.x / 2.0, overlay.size.y - Ui.scaled(20.0)), text)


func _write(middle: Vector2, text: String) -> void:
	var font := overlay.get_theme_font(&"font", &"Label")
	var font_size := overlay.get_theme_font_size(&"font_size", &"Label")
	var size := font.get_string_size(text, HORIZONTAL_ALIGNMENT_LEFT, -1, font_size)
	var corner := (middle - size / 2.0).round()
	var margin := Ui.scaled(5.0)
	overlay.draw_rect(Rect2(corner, size).grow_individual(margin, 1.0, margin, 1.0), SHADOW)
	corner.y += font.get_ascent(font_size)
	overlay.draw_string(font, corner, text, HORIZONTAL_ALIGNMENT_LEFT, -1, font_size)


## The part of a global segment that is in front of the camera, on the screen.
func _clip(from: Vector3, to: Vector3) -> PackedVector2Array:
	var ahead := -camera.global_basis.z
	var near := Plane(ahead, camera.global_position + ahead * camera.near * 2.0)
	var ends := PackedVector2Array()
	for end: Vector3 in [from, to]:
		var seen: Variant = end if near.is_point_over(end) else near.intersects_segment(from, to)
		if seen == null:
			return PackedVector2Array()
		ends.append(project(camera, seen))
	return ends
