extends Control
## A map of a [TerrainGenerator] that follows a node. It is drawn in the background, a tile at a
## time, and again where the ground is edited.

## The side of a tile in pixels.
const TILE := 128
## Tiles this many beyond the view are kept.
const KEPT_TILES := 2
const MAX_WAITING := 4
const ARROW: PackedVector2Array = [Vector2(0, -9), Vector2(6, 7), Vector2(0, 3), Vector2(-6, 7)]

@export var terrain: TerrainGenerator:
	set(value):
		_listen(terrain, false)
		terrain = value
		_listen(terrain, true)
		_start_over()
## The map is centred on this, or else on the current camera.
@export var target: Node3D
@export_range(1, 64, 1, "suffix:m/px") var metres_per_pixel := 2:
	set(value):
		metres_per_pixel = clampi(value, 1, 512)
		_start_over()
@export_enum("relief", "surfaces", "biomes") var kind := "surfaces":
	set(value):
		kind = value
		_start_over()
## Turns the map so that the target faces up. Otherwise north (-z) is up.
@export var turns := false
@export var background_color := Color(0.1, 0.12, 0.14)
@export var arrow_color := Color.WHITE

var _tiles: Dictionary[Vector2i, Texture2D] = {}
## The tiles that are up to date, or will be when they arrive.
var _current: Dictionary[Vector2i, bool] = {}
var _waiting: Array[Vector2i] = []
var _shown_place := Transform3D()


func _init() -> void:
	clip_contents = true
	mouse_filter = MOUSE_FILTER_IGNORE


func _process(_delta: float) -> void:
	if not is_visible_in_tree() or not is_instance_valid(terrain) or not terrain.is_inside_tree():
		return
	var followed := target if is_instance_valid(target) else get_viewport().get_camera_3d()
	if followed == null or not followed.is_inside_tree():
		return
	var place := terrain.global_transform.affine_inverse() * followed.global_transform
	if place != _shown_place:
		_shown_place = place
		queue_redraw()
	_ask_for_tiles()


func _draw() -> void:
	draw_rect(Rect2(Vector2.ZERO, size), background_color)
	draw_set_transform_matrix(_to_control())
	for cell: Vector2i in _tiles:
		draw_texture_rect(_tiles[cell], _area_of(cell), false)
	draw_set_transform(size / 2.0, 0.0 if turns else _heading())
	draw_colored_polygon(ARROW, arrow_color)
	draw_polyline(ARROW + ARROW.slice(0, 1), background_color, 1.0, true)
	draw_set_transform(Vector2.ZERO)
	draw_rect(Rect2(Vector2.ZERO, size), background_color, false, 6.0)


## Where a position in the terrain's space is on this control, for markers of your own.
func to_map(local_position: Vector3) -> Vector2:
	return _to_control() * Vector2(local_position.x, local_position.z)


## Whether all that is in view has been drawn.
func is_complete() -> bool:
	return _waiting.is_empty() and _current.has_all(_cells_in_view())


func _listen(source: Variant, is_on: bool) -> void:
	if not is_instance_valid(source):
		return
	var handlers := {
		&"map_ready": _on_map_ready,
		&"ground_changed": _on_ground_changed,
		&"generation_finished": _forget,
	}
	for signal_name: StringName in handlers:
		source.call(&"connect" if is_on else &"disconnect", signal_name, handlers[signal_name])


func _start_over() -> void:
	_tiles.clear()
	_current.clear()
	_waiting.clear()
	queue_redraw()


func _ask_for_tiles() -> void:
	for cell: Vector2i in _cells_in_view():
		if _waiting.size() < MAX_WAITING and not _current.has(cell) and not _waiting.has(cell):
			if terrain.request_map(_area_of(cell), Vector2i(TILE, TILE), kind, 0, false) != OK:
				return
			_current[cell] = true
			_waiting.append(cell)


func _on_map_ready(image: Image) -> void:
	var area: Rect2 = image.get_meta(&"area")
	var cell := Vector2i((area.position / (TILE * metres_per_pixel)).round())
	if area != _area_of(cell) or image.get_meta(&"kind") != kind or image.get_width() != TILE:
		return
	_waiting.erase(cell)
	_tiles[cell] = ImageTexture.create_from_image(image)
	var kept := _view().grow(KEPT_TILES * TILE * metres_per_pixel)
	for other: Vector2i in _tiles.keys():
		if not kept.intersects(_area_of(other)):
			_tiles.erase(other)
			_current.erase(other)
	queue_redraw()


## Old pictures stay on show until the new ones come.
func _forget() -> void:
	_current.clear()


func _on_ground_changed(area: Rect2) -> void:
	for cell: Vector2i in _current.keys():
		if _area_of(cell).grow(2.0 * metres_per_pixel).intersects(area):
			_current.erase(cell)


## From the nearest to the farthest.
func _cells_in_view() -> Array[Vector2i]:
	var side := float(TILE * metres_per_pixel)
	var view := _view()
	var cells: Array[Vector2i] = []
	for y: int in range(floori(view.position.y / side), floori(view.end.y / side) + 1):
		for x: int in range(floori(view.position.x / side), floori(view.end.x / side) + 1):
			cells.append(Vector2i(x, y))
	var middle := view.get_center() / side - Vector2(0.5, 0.5)
	cells.sort_custom(
		func(a: Vector2, b: Vector2) -> bool: return a.distance_to(middle) < b.distance_to(middle)
	)
	return cells


func _view() -> Rect2:
	return _to_control().affine_inverse() * Rect2(Vector2.ZERO, size)


func _area_of(cell: Vector2i) -> Rect2:
	return Rect2(cell * TILE * metres_per_pixel, Vector2.ONE * TILE * metres_per_pixel)


## Clockwise from north. The right hand is level even when a camera looks straight down.
func _heading() -> float:
	return atan2(_shown_place.basis.x.z, _shown_place.basis.x.x)


func _to_control() -> Transform2D:
	var turned := Transform2D(-_heading() if turns else 0.0, size / 2.0)
	var middle := Vector2(_shown_place.origin.x, _shown_place.origin.z)
	return turned.scaled_local(Vector2.ONE / metres_per_pixel).translated_local(-middle)
