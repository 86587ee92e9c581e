@tool
extends "brush.gd"
## Shapes, paints, plants and digs a terrain.

enum Mode {
	RAISE,
	LOWER,
	SMOOTH,
	FLATTEN,
	PAINT,
	PLANT,
	ERASE,
	BIOME,
	TINT,
	DIG,
	FILL,
	HOLE,
	UNPAINT,
	UNBIOME,
	UNTINT,
	CLOSE
}

const Spade := preload("spade.gd")
const SpareBiomes := preload("spare_biomes.gd")

const MODES: Array[Dictionary] = [
	{"title": "Raise", "icon": "raise", "tip": "Builds up the ground."},
	{"title": "Lower", "icon": "lower", "tip": "Sinks the ground."},
	{"title": "Smooth", "icon": "smooth", "tip": "Evens out bumps."},
	{"title": "Flatten", "icon": "flatten", "tip": "Levels to the height where the stroke starts."},
	{"title": "Paint", "icon": "paint", "tip": "Covers the ground with a surface."},
	{"title": "Plant", "icon": "plant", "tip": "Grows trees, rocks or grass."},
	{"title": "Erase", "icon": "erase", "tip": "Clears trees, rocks and grass."},
	{"title": "Biome", "icon": "biome", "tip": "Lays the ground and the plants of a biome."},
	{"title": "Tint", "icon": "tint", "tip": "Colours the ground and its grass."},
	{"title": "Dig", "icon": "dig", "tip": "Digs pits and tunnels. Hold it to go deeper."},
	{"title": "Fill", "icon": "fill", "tip": "Heaps earth or rock, in the air too."},
	{"title": "Hole", "icon": "hole", "tip": "Cuts the ground away, for a cave of your own."},
]
const WORKS: Dictionary[int, Spade.Work] = {
	Mode.DIG: Spade.Work.DIG,
	Mode.FILL: Spade.Work.FILL,
	Mode.SMOOTH: Spade.Work.SMOOTH,
	Mode.HOLE: Spade.Work.CUT,
	Mode.CLOSE: Spade.Work.CLOSE,
}
## What Ctrl turns each mode into.
const OPPOSITES: Dictionary[int, int] = {
	Mode.RAISE: Mode.LOWER,
	Mode.LOWER: Mode.RAISE,
	Mode.PAINT: Mode.UNPAINT,
	Mode.PLANT: Mode.ERASE,
	Mode.ERASE: Mode.PLANT,
	Mode.BIOME: Mode.UNBIOME,
	Mode.TINT: Mode.UNTINT,
	Mode.DIG: Mode.FILL,
	Mode.FILL: Mode.DIG,
	Mode.HOLE: Mode.CLOSE,
}
const COLORS: Array[Color] = [
	Color.WHITE,
	Color.LIGHT_SALMON,
	Color.LIGHT_SKY_BLUE,
	Color.KHAKI,
	Color.PLUM,
	Color.PALE_GREEN,
	Color.SALMON,
	Color.SANDY_BROWN,
	Color.PINK,
	Color.ORANGE,
	Color.BURLYWOOD,
	Color.ORANGE_RED,
	Color.LIGHT_GRAY,
	Color.LIGHT_GRAY,
	Color.LIGHT_GRAY,
	Color.LIGHT_GRAY,
]
const MAX_RADIUS := 256.0
const REACH := 8000.0
const RING_POINTS := 40
## A brush that rests dabs this often, whatever the frame rate.
const DAB_SECONDS := 1.0 / 30.0
const MAX_RESTING_DABS := 3
## A brush that moves dabs at least this often, in radii.
const DAB_SPACING := 0.25
## The most ground that one frame's dabs cover, as a sum of squared radii.
const FRAME_AREA := 24.0 * 32.0 * 32.0
## What one dab raises at full strength, in radii.
const LIFT := 0.04
const STRENGTH_STEP := 0.1

var strength := Ui.number("Strength", [0.01, 1, 0.01], 0.5)
var falloff := Ui.number("Falloff", [0, 1, 0.01], 0.8)
var surface := Ui.choice([])
var plant := Ui.choice([])
var biome := Ui.choice([])
var tint := ColorPickerButton.new()
var shape := EditorResourcePicker.new()
var filling := Ui.choice([])
var level := CheckBox.new()

## The ground under the mouse; infinite if there is none.
var _point := Vector3.INF
var _last_dab := Vector3.INF
var _level := 0.0
var _rested := 0.0
var _stroke_mode := 0
## Null unless the stroke digs, fills or cuts.
var _spade: Spade
## The brushes that dig have a radius of their own. This is the one that is not in use.
var _other_radius := 4.0


func _init() -> void:
	_add_modes(MODES)
	size_field = Ui.number("Radius", [1, MAX_RADIUS, 0.5], 32, "m")
	size_field.exp_edit = true
	_add_field(size_field, "The brush's radius: [ and ].")
	_add_field(strength, "How fast the brush works: - and =.")
	_add_field(falloff, "The share of the radius over which the brush fades. 0 is a hard edge.")
	_add_field(surface, "One of the terrain's surfaces. Add more in the Inspector.")
	_add_field(plant, "One of the terrain's vegetation rules. Add more in the Inspector.")
	_add_field(biome, "One of the terrain's biomes, or a built-in one, which is then added.")
	_add_field(tint, "The colour that the ground leans towards.")
	_add_field(
		Ui.row([Ui.heading("Shape"), shape]),
		"A picture that shapes the brush: it works where that is white."
	)
	_add_field(filling, "What is heaped up. Add more surfaces in the Inspector.")
	_add_field(level, "The stroke stays at the height where it starts, for bridges and trenches.")
	level.text = "Level"
	level.focus_mode = FOCUS_NONE
	tint.color = Color(0.75, 0.52, 0.35)
	tint.edit_alpha = false
	shape.base_type = "Texture2D"
	shape.custom_minimum_size.x = Ui.scaled(130.0)
	for names: OptionButton in [surface, plant, biome, filling]:
		names.get_popup().about_to_popup.connect(_show_fields)
	_show_fields()


func _process(delta: float) -> void:
	if is_dragging and is_usable() and _point.is_finite():
		_rested += delta
		_catch_up(delta)


func draw_overlay(pen: Pen) -> void:
	if mode == NONE:
		return
	var opposite := ""
	if OPPOSITES.has(mode):
		opposite = "Ctrl: %s  ·  " % _title_of(OPPOSITES[mode]).to_lower()
	pen.hint("%sShift: smooth  ·  0-9: brush  ·  [ ]: radius  ·  Esc: done" % opposite)
	if not _point.is_finite() or not _is_pointing_in(pen):
		return
	var color := COLORS[_stroke_mode if is_dragging else _mode_with_keys()]
	if _digs() and mode != Mode.HOLE:
		for axis: Vector3 in [Vector3.UP, Vector3.RIGHT, Vector3.BACK]:
			pen.path(_hoop(axis), color, 2.0 if axis == Vector3.UP else 1.0)
		return
	pen.path(_ring(size_field.value), color)
	if not _digs():
		pen.path(_ring(size_field.value * (1.0 - falloff.value)), Color(color, 0.5), 1.0)
	pen.dot(_on_ground(_point), color, 2.0)


func _adopt() -> void:
	_point = Vector3.INF
	super()


func _show_fields() -> void:
	for field: EditorSpinSlider in [size_field, strength, falloff]:
		field.read_only = mode == NONE
	surface.visible = mode == Mode.PAINT
	plant.visible = mode == Mode.PLANT or mode == Mode.ERASE
	biome.visible = mode == Mode.BIOME
	tint.visible = mode == Mode.TINT
	level.visible = mode == Mode.DIG or mode == Mode.FILL
	filling.visible = level.visible
	falloff.visible = not _digs()
	(shape.get_parent() as Control).visible = mode != NONE and not level.visible
	if mode != NONE and _digs() != (size_field.max_value == Spade.MAX_RADIUS):
		var radius := _other_radius
		_other_radius = size_field.value
		size_field.max_value = Spade.MAX_RADIUS if _digs() else MAX_RADIUS
		size_field.value = radius
	if not is_usable():
		return
	var terrain := generator as TerrainGenerator
	if mode == Mode.BIOME:
		var biomes := terrain.get_biome_names()
		biomes += PackedStringArray(
			Array(SpareBiomes.names()).filter(func(it: String) -> bool: return not it in biomes)
		)
		_list(biome, biomes, "", biomes.find("desert"))
	# The first surfaces already cover most of the ground, so the last shows best what Paint does.
	var surfaces := terrain.get_surface_names()
	_list(surface, surfaces, "", surfaces.size() - 1)
	_list(filling, terrain.get_fill_names(), "Soil", 0)
	var everything := "Everything" if mode == Mode.ERASE else "As generated"
	var was_erasing := plant.item_count > 0 and plant.get_item_text(0) == "Everything"
	if was_erasing != (mode == Mode.ERASE):
		plant.clear()
	_list(plant, terrain.get_vegetation_names(), everything, 0 if mode == Mode.ERASE else 1)


## Keeps the chosen name if it is still there. `nameless` titles a first item with an empty name.
func _list(field: OptionButton, names: PackedStringArray, nameless: String, usual: int) -> void:
	var chosen: Variant = field.get_selected_metadata()
	field.clear()
	if not nameless.is_empty():
		names.insert(0, "")
	for item: String in names:
		field.add_item(nameless if item.is_empty() else item.capitalize())
		field.set_item_metadata(-1, item)
	var index := -1 if chosen == null else names.find(chosen)
	field.select(index if index >= 0 else mini(usual, names.size() - 1))


func _take_brush_key(key: Key) -> bool:
	if key == KEY_MINUS or key == KEY_EQUAL:
		strength.value += STRENGTH_STEP if key == KEY_EQUAL else -STRENGTH_STEP
		return true
	return super(key)


func _move() -> void:
	var terrain := generator as TerrainGenerator
	if mode == Mode.HOLE:
		_point = Spade.aim_at_heights(terrain, _ray_origin(), _ray_direction())
	else:
		_point = terrain.raycast(_ray_origin(), _ray_direction(), REACH).get("point", Vector3.INF)
	if _spade != null:
		_point = _spade.aim(_ray_origin(), _ray_direction(), _point)
	overlay_changed.emit()


func _press() -> bool:
	# A preset may have replaced the names since the mode was chosen.
	_show_fields()
	_stroke_mode = _mode_with_keys()
	var terrain := generator as TerrainGenerator
	if (
		not _point.is_finite()
		or (_stroke_mode == Mode.BIOME and not SpareBiomes.provide(terrain, _name_in(biome)))
	):
		return false
	if not _begin_stroke("%s the terrain" % _title_of(_stroke_mode)):
		return false
	var picture := shape.edited_resource as Texture2D
	_note(terrain.set_brush_shape(null if picture == null else picture.get_image()))
	_level = _point.y
	_rested = 0.0
	if _digs():
		_take_spade()
		_catch_up()
	else:
		_dab(_point)
	return true


func _release() -> void:
	if _point.is_finite():
		_catch_up()
	(generator as TerrainGenerator).set_brush_shape(null)
	_spade = null
	super()


func _digs() -> bool:
	return mode >= Mode.DIG


func _take_spade() -> void:
	_spade = Spade.new(generator)
	_spade.work = WORKS[_stroke_mode]
	_spade.radius = size_field.value
	_spade.strength = strength.value
	_spade.surface = _name_in(filling)
	_spade.is_level = level.button_pressed


func _mode_with_keys() -> int:
	if _is_shifted:
		return Mode.SMOOTH
	return OPPOSITES.get(mode, mode) if _is_inverted else mode


func _title_of(any_mode: int) -> String:
	if any_mode == Mode.CLOSE:
		return "Close"
	return "Unpaint" if any_mode >= Mode.UNPAINT else MODES[any_mode].title


## Dabs along the way from the last dab to the mouse, so that a quick stroke has no gaps.
func _catch_up(seconds := 0.0) -> void:
	if _spade != null:
		_note(_spade.advance(_point, _ray_direction(), seconds))
		_move()
		return
	var radius := size_field.value
	var from := _last_dab
	var way := Vector2(_point.x - from.x, _point.z - from.z).length()
	var resting := mini(floori(_rested / DAB_SECONDS), MAX_RESTING_DABS)
	var count := maxi(resting, floori(way / (radius * DAB_SPACING)))
	count = mini(count, clampi(floori(FRAME_AREA / (radius * radius)), 1, 64))
	for index: int in count:
		_dab(from.lerp(_point, (index + 1.0) / count))
	if count > 0:
		_rested = fmod(_rested, DAB_SECONDS)
		overlay_changed.emit()


func _dab(at: Vector3) -> void:
	_last_dab = at
	var terrain := generator as TerrainGenerator
	var radius := size_field.value
	var share := strength.value
	var soft := falloff.value
	match _stroke_mode:
		Mode.RAISE:
			_note(terrain.sculpt(at, radius, radius * LIFT * share, soft))
		Mode.LOWER:
			_note(terrain.sculpt(at, radius, -radius * LIFT * share, soft))
		Mode.SMOOTH:
			_note(terrain.smooth(at, radius, share, soft))
		Mode.FLATTEN:
			_note(terrain.flatten(Vector3(at.x, _level, at.z), radius, share, soft))
		Mode.PAINT:
			_note(terrain.paint_surface(at, radius, _name_in(surface), share, soft))
		Mode.UNPAINT:
			_note(terrain.unpaint_surface(at, radius, share, soft))
		Mode.PLANT:
			_note(terrain.paint_vegetation(at, radius, _name_in(plant), share, soft))
		Mode.ERASE:
			_note(terrain.erase_vegetation(at, radius, _name_in(plant), share, soft))
		Mode.BIOME, Mode.UNBIOME:
			var painted := _name_in(biome) if _stroke_mode == Mode.BIOME else ""
			_note(terrain.paint_biome(at, radius, painted, share, soft))
		Mode.TINT:
			# Twice the colour, so that a middle grey changes nothing and a pale one brightens.
			_note(terrain.paint_tint(at, radius, tint.color.clamp() * 2.0, share, soft))
		Mode.UNTINT:
			_note(terrain.paint_tint(at, radius, Color.WHITE, share, soft))


func _name_in(field: OptionButton) -> String:
	return "" if field.selected < 0 else field.get_selected_metadata()


func _ring(radius: float) -> PackedVector3Array:
	var ring := PackedVector3Array()
	for index: int in RING_POINTS + 1:
		var spoke := Vector3.RIGHT.rotated(Vector3.UP, TAU * index / RING_POINTS)
		ring.append(_on_ground(_point + spoke * radius))
	return ring


func _hoop(axis: Vector3) -> PackedVector3Array:
	var hoop := PackedVector3Array()
	var spoke := Vector3(axis.y, axis.z, axis.x) * size_field.value
	for index: int in RING_POINTS + 1:
		hoop.append(_point + spoke.rotated(axis, TAU * index / RING_POINTS))
	return hoop


func _on_ground(point: Vector3) -> Vector3:
	return Vector3(point.x, (generator as TerrainGenerator).get_height(point.x, point.z), point.z)
