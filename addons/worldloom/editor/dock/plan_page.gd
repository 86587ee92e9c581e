@tool
extends "page.gd"
## One floor of a building or a dungeon as a plan, and in the 3D view with those above cut away.

const Outline := preload("../tools/outline.gd")

const MARGIN := 6.0
const ZOOM_STEP := 1.25
const MAX_ZOOM := 12.0
const INK := Color(0.17, 0.17, 0.19)
const COMMON := Color(0.8, 0.8, 0.8)
const LOCKED := Color(0.95, 0.7, 0.1)
const DOOR_RADIUS := 0.4
const WAYS: Array[String] = ["corridor", "stairwell"]

var floor_field := Ui.number("Floor", [0, 1, 1], 0)
var cut_away := CheckBox.new()
var sheet := Control.new()
var readout := Ui.note()
## Those of the chosen floor.
var rooms: Array = []

var _doors: Array = []
var _area := Rect2()
var _zoom := 1.0
var _pan := Vector2.ZERO
var _pointed_at := {}


func _notification(what: int) -> void:
	if what == NOTIFICATION_PREDELETE and is_instance_valid(generator):
		generator.show_all_floors()


func _build() -> void:
	name = "Plan"
	floor_field.tooltip_text = "0 is the ground floor."
	floor_field.value_changed.connect(_refresh.unbind(1))
	cut_away.text = "Cut away"
	cut_away.tooltip_text = "Hides all above this floor in the 3D view. The game is not affected."
	cut_away.toggled.connect(_refresh.unbind(1))
	sheet.custom_minimum_size.y = Ui.scaled(120.0)
	sheet.size_flags_vertical = SIZE_EXPAND_FILL
	sheet.clip_contents = true
	sheet.draw.connect(_draw_sheet)
	sheet.gui_input.connect(_on_sheet_input)
	sheet.mouse_exited.connect(_point_at.bind({}))
	readout.autowrap_mode = TextServer.AUTOWRAP_OFF
	readout.clip_text = true
	var export := Ui.button("", "Save", "Save this floor as an SVG drawing.", _ask_for_file)
	Ui.fill(self, [Ui.row([floor_field, cut_away, export]), sheet, readout])


## A cut must follow a building that loses floors, even while another page is shown.
func mark_stale() -> void:
	super()
	if cut_away.button_pressed and not is_visible_in_tree():
		_refresh()


func _refresh() -> void:
	var plan: Dictionary = generator.get_plan()
	if plan.is_empty():
		return
	floor_field.min_value = plan.lowest_floor
	floor_field.max_value = plan.highest_floor
	var chosen := int(floor_field.value)
	var is_on_floor := func(part: Dictionary) -> bool: return part.floor == chosen
	rooms = plan.rooms.filter(is_on_floor)
	_doors = plan.doors.filter(is_on_floor)
	_area = Outline.bounds(plan.outline)
	if cut_away.button_pressed:
		generator.show_floors_up_to(chosen)
	else:
		generator.show_all_floors()
	_point_at({})


func _point_at(room: Dictionary) -> void:
	_pointed_at = room
	if room.is_empty():
		readout.text = "%d rooms. Scroll to zoom." % rooms.size()
	else:
		readout.text = "%s · %.1f m²" % [room.type.capitalize(), room.area]
		if room.has("key"):
			readout.text += " · key %d" % room.key
		elif generator is BuildingGenerator:
			readout.text += " · common" if room.flat < 0 else " · flat %d" % room.flat
	sheet.queue_redraw()


## From metres to the sheet's pixels.
func _to_pixels() -> Transform2D:
	var fit := (sheet.size - Vector2.ONE * Ui.scaled(2.0 * MARGIN)) / _area.size
	var zoom := minf(fit.x, fit.y) * _zoom
	var origin := sheet.size / 2.0 - (_area.get_center() + _pan) * zoom
	return Transform2D(0.0, Vector2(zoom, zoom), 0.0, origin)


func _on_sheet_input(event: InputEvent) -> void:
	if not event is InputEventMouse or not _area.has_area():
		return
	var mouse := event as InputEventMouse
	var place := _to_pixels().affine_inverse() * mouse.position
	var wheel := event as InputEventMouseButton
	if wheel != null and wheel.button_index in [MOUSE_BUTTON_WHEEL_UP, MOUSE_BUTTON_WHEEL_DOWN]:
		var factor := ZOOM_STEP if wheel.button_index == MOUSE_BUTTON_WHEEL_UP else 1.0 / ZOOM_STEP
		_zoom = clampf(_zoom * (factor if wheel.pressed else 1.0), 1.0, MAX_ZOOM)
		_pan += place - _to_pixels().affine_inverse() * mouse.position
		sheet.accept_event()
	elif event is InputEventMouseMotion and mouse.button_mask != 0:
		_pan -= (event as InputEventMouseMotion).relative / _to_pixels().x.x
	var reach := _area.size / 2.0 * (1.0 - 1.0 / _zoom)
	_pan = _pan.clamp(-reach, reach)
	var under := rooms.filter(
		func(room: Dictionary) -> bool: return Geometry2D.is_point_in_polygon(place, room.polygon)
	)
	_point_at({} if under.is_empty() else under[0])


func _draw_sheet() -> void:
	sheet.draw_style_box(
		get_theme_stylebox(&"normal", &"LineEdit"), Rect2(Vector2.ZERO, sheet.size)
	)
	if not _area.has_area():
		return
	var to_pixels := _to_pixels()
	for room: Dictionary in rooms:
		sheet.draw_colored_polygon(
			to_pixels * (room.polygon as PackedVector2Array), _color_of(room)
		)
	for room: Dictionary in rooms:
		var corners := to_pixels * (room.polygon as PackedVector2Array)
		sheet.draw_polyline(corners + corners.slice(0, 1), INK, maxf(0.15 * to_pixels.x.x, 1.0))
		_draw_name(room, Outline.bounds(corners), to_pixels)
	for door: Dictionary in _doors:
		var at := to_pixels * Vector2(door.position.x, door.position.z)
		var radius := DOOR_RADIUS * to_pixels.x.x * (3.0 if door.has("lock") else 1.0)
		sheet.draw_circle(at, radius, LOCKED if door.has("lock") else Color.WHITE, true, -1.0, true)


func _color_of(room: Dictionary) -> Color:
	if room.id == _pointed_at.get("id"):
		return Ui.color(&"accent_color").lightened(0.3)
	if room.has("key"):
		return LOCKED
	var is_common: bool = room.flat < 0 if generator is BuildingGenerator else room.type in WAYS
	var hue := fposmod(hash(room.type) * 0.618034, 1.0)
	return COMMON if is_common else Color.from_ok_hsl(hue, 0.55, 0.82)


func _draw_name(room: Dictionary, space: Rect2, to_pixels: Transform2D) -> void:
	var font := get_theme_font(&"font", &"Label")
	var font_size := roundi(Ui.scaled(10.0))
	var text: String = room.type.capitalize()
	var extent := font.get_string_size(text, HORIZONTAL_ALIGNMENT_LEFT, -1, font_size)
	if extent.x < space.size.x and extent.y < space.size.y:
		var at := to_pixels * Vector2(room.center.x, room.center.z) + extent * Vector2(-0.5, 0.3)
		at.x = clampf(at.x, space.position.x, space.end.x - extent.x)
		sheet.draw_string(font, at, text, HORIZONTAL_ALIGNMENT_LEFT, -1, font_size, INK)


func _ask_for_file() -> void:
	var file_name := "floor_%d.svg" % floor_field.value
	Ui.ask_for_file(self, "Save the floor plan", ["*.svg;Drawings"], file_name, _write)


func _write(path: String) -> void:
	Ui.wrote(generator, generator.export_floor_svg(path, int(floor_field.value)), path)
