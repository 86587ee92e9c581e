@tool
extends VBoxContainer
## The part of a terrain or a block world that is baked or exported, in metres or in blocks.

signal changed

const Pen := preload("../tools/pen.gd")
const Ui := preload("../ui.gd")
const View := preload("../view.gd")

const MAX_POSITION := 1_000_000
const MAX_SIDE := 8192
## What is first offered of a larger world. It bakes in a few seconds.
const USUAL_SIDE := 256
const POINTS_A_SIDE := 24

var _generator: Node3D
var _corner: Array[EditorSpinSlider] = []
var _extent: Array[EditorSpinSlider] = []
var _is_chosen := false


func _init(generator: Node3D) -> void:
	_generator = generator
	var here := Ui.button("", "CenterView", "Centre the region on the view.", centre_on_view)
	var whole := Ui.button("", "Rectangle", "Take all of the generator's size.", take_whole)
	var unit := "metres" if generator is TerrainGenerator else "blocks"
	add_child(Ui.row([Ui.wide(Ui.heading("Region, in " + unit)), here, whole]))
	for axis: int in 3:
		_corner.append(Ui.number("xyz"[axis], [-MAX_POSITION, MAX_POSITION, 1], 0))
		_extent.append(Ui.number(["width", "height", "depth"][axis], [1, MAX_SIDE, 1], 1))
		var row := Ui.row([_corner[axis], _extent[axis]])
		row.visible = axis != Vector3.AXIS_Y or generator is VoxelWorld
		add_child(row)
	for field: EditorSpinSlider in _corner + _extent:
		field.value_changed.connect(_on_edited.unbind(1))


func box() -> AABB:
	var corner := Vector3(_corner[0].value, _corner[1].value, _corner[2].value)
	return AABB(corner, Vector3(_extent[0].value, _extent[1].value, _extent[2].value))


func area() -> Rect2i:
	return Rect2i(Rect2(box().position.x, box().position.z, box().size.x, box().size.z))


func set_box(wanted: AABB) -> void:
	for axis: int in 3:
		_corner[axis].value = wanted.position[axis]
		_extent[axis].value = wanted.size[axis]


## Until the user has chosen, the region is the middle of the world.
func follow_world() -> void:
	if not _is_chosen:
		var extent := _world_size().minf(USUAL_SIDE)
		set_box(AABB((_world_size() - extent) * Vector3(0.5, 0.0, 0.5), extent))
		_is_chosen = false


func take_whole() -> void:
	set_box(AABB(Vector3.ZERO, _world_size()))


func centre_on_view() -> void:
	var corner := View.focus(_generator) / _unit() - box().size / 2.0
	set_box(AABB(Vector3(corner.x, box().position.y, corner.z), box().size))


func draw_overlay(pen: Pen) -> void:
	var color := Ui.color(&"warning_color")
	if _generator is VoxelWorld:
		pen.box(AABB(box().position * _unit(), box().size * _unit()), color)
		return
	var corners: Array[Vector2] = [Vector2.ZERO, Vector2.RIGHT, Vector2.ONE, Vector2.DOWN]
	var border := PackedVector3Array()
	for index: int in 4 * POINTS_A_SIDE + 1:
		var way := float(index) / POINTS_A_SIDE
		var share := corners[int(way) % 4].lerp(corners[int(way + 1.0) % 4], fmod(way, 1.0))
		var place := Vector2(area().position) + Vector2(area().size) * share
		border.append(Vector3(place.x, View.top_at(_generator, place), place.y))
	pen.path(border, color)


func _unit() -> float:
	return _generator.block_size if _generator is VoxelWorld else 1.0


func _world_size() -> Vector3:
	var world: Variant = _generator.size
	return Vector3(world) if world is Vector3i else Vector3(world.x, 1.0, world.y)


func _on_edited() -> void:
	_is_chosen = true
	changed.emit()
