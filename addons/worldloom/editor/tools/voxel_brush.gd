@tool
extends "brush.gd"
## Places, removes, paints, copies and pastes blocks.
##
## A drag keeps to the plane of the face that it started on. Otherwise each new block would catch
## the mouse's ray, and the stroke would grow towards the camera.

enum Mode { PLACE, REMOVE, PAINT, COPY, PASTE }
enum Shape { BLOCK, BOX, SPHERE }

const BlockIds := preload("../block_ids.gd")
const Clipboard := preload("clipboard.gd")

const MODES: Array[Dictionary] = [
	{"title": "Place", "icon": "place", "tip": "Adds blocks."},
	{"title": "Remove", "icon": "remove", "tip": "Digs blocks away."},
	{"title": "Paint", "icon": "paint", "tip": "Changes blocks, and leaves air as it is."},
	{
		"title": "Copy",
		"icon": "ActionCopy",
		"tip": "Copies the box that you drag out.",
		"key": KEY_C
	},
	{"title": "Paste", "icon": "ActionPaste", "tip": "Puts down a structure.", "key": KEY_V},
]
const COLORS: Array[Color] = [Color.WHITE, Color.SALMON, Color.PLUM, Color.AQUA, Color.AQUA]
const SHAPE_ICONS: Array[String] = ["place", "box", "sphere"]
const REACH_IN_BLOCKS := 1024.0
## How far a drag reaches from its start, which keeps a box within the limit of one edit.
const MAX_DRAG := 255
const RING_POINTS := 32

var shape := Ui.choice(["Block", "Box", "Sphere"])
var block := Ui.choice([])
var clipboard := Clipboard.new()

var _is_aimed := false
## The block that the brush is at, and the face that it came from.
var _cell := Vector3i.ZERO
var _normal := Vector3i.UP
var _start := Vector3i.ZERO
var _face: Plane
var _stroke_mode := 0


func _init() -> void:
	_add_modes(MODES)
	_add_field(shape, "The brush's shape: 4, 5 and 6. Drag out a box.")
	shape.item_selected.connect(_show_fields.unbind(1))
	size_field = Ui.number("Radius", [1, 64, 1], 3)
	_add_field(size_field, "In blocks: [ and ].")
	_add_field(block, "The block to lay. Shift-click one in the world to pick it.")
	block.get_popup().about_to_popup.connect(_list_blocks)
	add_child(clipboard)
	clipboard.changed.connect(overlay_changed.emit)
	theme_changed.connect(_show_fields)


func draw_overlay(pen: Pen) -> void:
	if mode == NONE:
		return
	pen.hint(_hint() + "  ·  Esc: done")
	if not _is_aimed or not _is_pointing_in(pen):
		return
	var color := COLORS[_current_mode()]
	var side := _world().block_size
	if mode == Mode.PASTE:
		var bounds := clipboard.box_at(_cell)
		pen.box(AABB(bounds.position * side, bounds.size * side), color)
		return
	if _shape() == Shape.SPHERE:
		for axes: Array in [
			[Vector3.UP, Vector3.RIGHT], [Vector3.RIGHT, Vector3.UP], [Vector3.BACK, Vector3.UP]
		]:
			pen.path(_ring(axes[0], axes[1] * _radius()), color, 1.5)
		return
	var corners := _corners()
	var size_in_blocks := corners[1] - corners[0] + Vector3i.ONE
	pen.box(AABB(Vector3(corners[0]) * side, Vector3(size_in_blocks) * side), color)
	if is_dragging and _shape() == Shape.BOX:
		var text := "%d × %d × %d" % [size_in_blocks.x, size_in_blocks.y, size_in_blocks.z]
		pen.label(_world().block_to_local(_cell), text, Vector2(0.0, 30.0))


func _world() -> VoxelWorld:
	return generator as VoxelWorld


func _hint() -> String:
	if mode >= Mode.COPY:
		return (
			"Drag over the ground  ·  [ ]: height" if mode == Mode.COPY else "T: turn  ·  M: mirror"
		)
	var opposite := "place" if mode == Mode.REMOVE else "remove"
	return "Ctrl: %s  ·  Shift: pick a block  ·  4 5 6: shape" % opposite


func _shape() -> int:
	return Shape.BOX if mode >= Mode.COPY else shape.selected


func _adopt() -> void:
	clipboard.world = _world()
	_is_aimed = false
	_list_blocks()
	super()


func _show_fields() -> void:
	for index: int in SHAPE_ICONS.size():
		shape.set_item_icon(index, Ui.icon(SHAPE_ICONS[index]))
	shape.disabled = mode == NONE
	block.disabled = mode == NONE
	shape.visible = mode < Mode.COPY
	block.visible = mode < Mode.COPY
	clipboard.visible = mode >= Mode.COPY
	size_field.visible = mode != Mode.PASTE
	size_field.read_only = mode == NONE or _shape() == Shape.BLOCK
	size_field.label = "Depth" if _shape() == Shape.BOX else "Radius"


func _list_blocks() -> void:
	var chosen := block.get_selected_id()
	block.clear()
	BlockIds.list_blocks(_world(), block)
	_choose_block(chosen if chosen > 0 else _world().get_block_id("planks"))


func _choose_block(id: int) -> void:
	if block.get_item_index(id) >= 0:
		block.select(block.get_item_index(id))


func _take_brush_key(key: Key) -> bool:
	if key >= KEY_4 and key <= KEY_6 and not is_dragging:
		shape.select(key - KEY_4)
		_show_fields()
		return true
	return (mode == Mode.PASTE and clipboard.take_key(key)) or super(key)


func _current_mode() -> int:
	if is_dragging:
		return _stroke_mode
	if _is_inverted and mode < Mode.COPY:
		return Mode.PLACE if mode == Mode.REMOVE else Mode.REMOVE
	return mode


func _cast() -> Dictionary:
	return _world().raycast(_ray_origin(), _ray_direction(), REACH_IN_BLOCKS * _world().block_size)


func _move() -> void:
	var last := _cell
	if is_dragging and (_stroke_mode != Mode.PAINT or _shape() == Shape.BOX):
		_aim_along_face()
	else:
		_aim_at(_cast())
	if is_dragging and _shape() != Shape.BOX and _cell != last:
		_draw_from(last)
	overlay_changed.emit()


func _aim_at(hit: Dictionary) -> void:
	_is_aimed = not hit.is_empty()
	if _is_aimed:
		# A ray that starts inside a block has no face.
		_normal = hit.normal if hit.normal != Vector3i.ZERO else Vector3i.UP
		_cell = hit.position + (_normal if _stands_out(_current_mode()) else Vector3i.ZERO)
		_face = Plane(Vector3(_normal), hit.point)


func _aim_along_face() -> void:
	var point: Variant = _face.intersects_ray(_ray_origin(), _ray_direction())
	if point != null:
		var offset := (_world().local_to_block(point) - _start).clampi(-MAX_DRAG, MAX_DRAG)
		_cell = _start + offset * (Vector3i.ONE - _normal.abs())


func _press() -> bool:
	if _is_shifted:
		_choose_block(_cast().get("block", 0))
		return false
	_stroke_mode = _current_mode()
	_start = _cell
	if _is_aimed and mode == Mode.COPY:
		return true
	if not _is_aimed or not _begin_stroke("%s blocks" % MODES[_stroke_mode].title):
		return false
	if _shape() != Shape.BOX:
		_dab(_cell)
	return true


func _release() -> void:
	var corners := _box_from(_start, _stroke_mode)
	if _stroke_mode == Mode.COPY:
		var copied := _world().copy_structure(corners[0], corners[1])
		if Ui.succeeded(generator, FAILED if copied == null else OK):
			clipboard.structure = copied
		return
	if _stroke_mode == Mode.PASTE:
		_note(clipboard.paste_at(_cell))
	elif shape.selected == Shape.BOX:
		var fill: Callable = _world().paint_box if _stroke_mode == Mode.PAINT else _world().fill_box
		_note(fill.call(corners[0], corners[1], _block_id()))
	super()


## Fills the way from `last`, so that a quick stroke has no gaps.
func _draw_from(last: Vector3i) -> void:
	var way := (_cell - last).abs()
	var spacing := size_field.value / 2.0 if shape.selected == Shape.SPHERE else 1.0
	var count := mini(ceili(way[way.max_axis_index()] / maxf(spacing, 1.0)), MAX_DRAG)
	for index: int in count:
		_dab(Vector3i(Vector3(last).lerp(Vector3(_cell), (index + 1.0) / count).round()))


func _dab(cell: Vector3i) -> void:
	var world := _world()
	var is_painting := _stroke_mode == Mode.PAINT
	if shape.selected == Shape.SPHERE:
		var fill: Callable = world.paint_sphere if is_painting else world.fill_sphere
		_note(fill.call(world.block_to_local(cell), _radius(), _block_id()))
	elif is_painting:
		_note(world.paint_block(cell, _block_id()))
	elif _stroke_mode == Mode.REMOVE:
		_note(world.remove_block(cell))
	else:
		_note(world.place_block(cell, _block_id(), _normal, _ray_direction()))


func _block_id() -> int:
	return 0 if _stroke_mode == Mode.REMOVE else block.get_selected_id()


## Half a block more than the field says, which makes a rounder ball.
func _radius() -> float:
	return (size_field.value + 0.5) * _world().block_size


## The least and the greatest block under the cursor.
func _corners() -> Array[Vector3i]:
	if _shape() == Shape.BOX:
		return _box_from(_start if is_dragging else _cell, _current_mode())
	return [_cell, _cell]


## Whether a mode works in front of the face that is pointed at, and not behind it.
func _stands_out(brush_mode: int) -> bool:
	return brush_mode != Mode.REMOVE and brush_mode != Mode.PAINT


func _box_from(start: Vector3i, box_mode: int) -> Array[Vector3i]:
	var depth := (int(size_field.value) - 1) * (1 if _stands_out(box_mode) else -1)
	var end := _cell + _normal * depth
	return [start.min(end), start.max(end)]


func _ring(axis: Vector3, spoke: Vector3) -> PackedVector3Array:
	var middle := _world().block_to_local(_cell)
	var ring := PackedVector3Array()
	for index: int in RING_POINTS + 1:
		ring.append(middle + spoke.rotated(axis, TAU * index / RING_POINTS))
	return ring
