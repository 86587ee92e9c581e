@tool
extends "page.gd"
## A terrain from above, with the camera on it. A click goes there.

const History := preload("../history.gd")
const Kinds := preload("../kinds.gd")
const View := preload("../view.gd")

const KINDS: Array[String] = ["relief", "surfaces", "biomes"]
const LANDMARKS: Array[String] = ["town", "coast", "peak", "river"]
const RESOLUTION := 256
const VISIT_DISTANCE := 250.0
const FREEZE_TIP := "Turns the nearest settlement into ordinary nodes, which you can edit."

var picture := Ui.picture(Vector2(120.0, 120.0))
var subject := Ui.choice([])
## What the picture shows, or will.
var area: Rect2

var _span := Ui.number("", [256, 8192, 256], 4096, "m")
var _readout := Ui.note()
var _freeze := Ui.button("Freeze settlement", "Lock", FREEZE_TIP, _freeze_nearest)
var _marked: Transform3D
var _go_to := HFlowContainer.new()
var _search := Thread.new()


func _notification(what: int) -> void:
	if what == NOTIFICATION_EXIT_TREE and _search.is_started():
		_search.wait_to_finish()


func _process(_delta: float) -> void:
	if not is_live() or _marked.is_equal_approx(View.camera().global_transform):
		return
	_marked = View.camera().global_transform
	picture.queue_redraw()
	if area != _wanted_area():
		mark_stale()


func _build() -> void:
	name = "Map"
	_span.tooltip_text = "The width of the map."
	_span.value_changed.connect(mark_stale.unbind(1))
	subject.size_flags_stretch_ratio = 1.6
	subject.item_selected.connect(mark_stale.unbind(1))
	picture.draw.connect(_draw_camera)
	picture.gui_input.connect(_on_picture_input)
	picture.mouse_exited.connect(_show_area)
	picture.mouse_default_cursor_shape = CURSOR_CROSS
	_readout.autowrap_mode = TextServer.AUTOWRAP_OFF
	_readout.clip_text = true
	for kind: String in LANDMARKS:
		_go_to.add_child(
			Ui.wide(
				Ui.button(
					kind.capitalize(), "", "Go to the nearest %s." % kind, _look_for.bind(kind)
				)
			)
		)
	Ui.fill(self, [Ui.row([subject, _span]), picture, _readout, _go_to, _freeze])
	generator.connect(&"map_ready", _on_map_ready)
	generator.connect(&"ground_changed", mark_stale.unbind(1))


func _refresh() -> void:
	var terrain := generator as TerrainGenerator
	_list_subjects(terrain)
	_freeze.visible = terrain.settlement_settings != null
	_span.visible = Kinds.is_endless(terrain)
	area = _wanted_area()
	var pixels := Vector2i(area.size * Ui.scaled(RESOLUTION) / maxf(area.size.x, area.size.y))
	var layer := subject.selected - KINDS.size()
	var kind := "layer" if layer >= 0 else KINDS[subject.selected]
	if terrain.request_map(area, pixels.maxi(1), kind, maxi(layer, 0)) == OK:
		_show_area()
	else:
		picture.texture = null
		_readout.text = terrain.get_last_error()


func _list_subjects(terrain: TerrainGenerator) -> void:
	var chosen := maxi(subject.selected, 0)
	subject.clear()
	for kind: String in KINDS:
		subject.add_item(kind.capitalize())
	subject.set_item_disabled(KINDS.find("biomes"), terrain.biomes.is_empty())
	# The generator skips empty slots, and numbers the rest.
	for index: int in terrain.layers.size():
		if terrain.layers[index] is Resource:
			var type: String = terrain.layers[index].get_class()
			var title := type.trim_prefix("Terrain").trim_suffix("Layer").capitalize()
			subject.add_icon_item(Ui.icon(type), "Layer %d: %s" % [index, title])
	var is_still_there := chosen < subject.item_count and not subject.is_item_disabled(chosen)
	subject.select(chosen if is_still_there else 0)


## An endless world's map follows the camera in steps, so that it is seldom redrawn.
func _wanted_area() -> Rect2:
	if not Kinds.is_endless(generator):
		return Rect2(Vector2.ZERO, (generator as TerrainGenerator).size.maxi(1))
	var eye := View.eye(generator)
	var middle := Vector2(eye.x, eye.z).snappedf(_span.value / 4.0)
	return Rect2(middle, Vector2.ZERO).grow(_span.value / 2.0)


func _freeze_nearest() -> void:
	var terrain := generator as TerrainGenerator
	var focus := View.focus(terrain)
	var spacing: float = terrain.settlement_settings.spacing
	var towns := terrain.get_settlements(Rect2(focus.x, focus.z, 0.0, 0.0).grow(spacing))
	towns.sort_custom(
		func(a: Dictionary, b: Dictionary) -> bool:
			return focus.distance_to(a.position) < focus.distance_to(b.position)
	)
	if towns.is_empty() or towns[0].frozen:
		Ui.warn("The nearest settlement is frozen already." if towns else "No settlement is near.")
		return
	var frozen := terrain.freeze_settlement(towns[0].id)
	terrain.remove_child(frozen)
	var undo := History.begin("Freeze settlement", terrain)
	History.add_node(undo, terrain, frozen)
	undo.commit_action()


func _look_for(kind: String) -> void:
	if _search.is_started() or not generator.get_settings_problem().is_empty():
		return
	var from := View.eye(generator)
	var sampler := (generator as TerrainGenerator).get_sampler()
	_readout.text = "Looking for a %s…" % kind
	_search.start(func() -> void: _visit.call_deferred(kind, sampler.find_nearest(kind, from)))


func _visit(kind: String, place: Vector3) -> void:
	if _search.is_started():
		_search.wait_to_finish()
	_readout.text = (
		"The nearest %s is at %d, %d." % [kind, place.x, place.z]
		if place.is_finite()
		else "No %s is within 8 km." % kind
	)
	if place.is_finite() and is_live():
		View.look_at_ground(generator, Vector2(place.x, place.z), VISIT_DISTANCE)


func _on_map_ready(image: Image) -> void:
	if image.get_meta(&"area") != area:
		return
	picture.texture = Ui.texture_of(image)


func _show_area() -> void:
	_readout.text = "%d × %d m. Click to go there." % [area.size.x, area.size.y]


## From metres to the picture's pixels.
func _to_pixels() -> Transform2D:
	var zoom := minf(picture.size.x / area.size.x, picture.size.y / area.size.y)
	return Transform2D(0.0, Vector2(zoom, zoom), 0.0, picture.size / 2.0 - area.get_center() * zoom)


func _on_picture_input(event: InputEvent) -> void:
	if not (event is InputEventMouse and is_live() and area.has_area()):
		return
	var terrain := generator as TerrainGenerator
	var place := _to_pixels().affine_inverse() * (event as InputEventMouse).position
	place = place.clamp(area.position, area.end)
	var height := terrain.get_height(place.x, place.y)
	var cover := (
		"%s %s" % [terrain.get_surface(place.x, place.y), terrain.get_biome(place.x, place.y)]
	)
	_readout.text = "%d, %d · %d m · %s" % [place.x, place.y, height, cover]
	var click := event as InputEventMouseButton
	if click != null and click.pressed and click.button_index == MOUSE_BUTTON_LEFT:
		View.look_at_ground(terrain, place, minf(VISIT_DISTANCE, area.size.x / 3.0))


func _draw_camera() -> void:
	if not is_live() or picture.texture == null:
		return
	var eye := View.eye(generator)
	var ahead := (generator as Node3D).global_basis.inverse() * -View.camera().global_basis.z
	var at := _to_pixels() * Vector2(eye.x, eye.z).clamp(area.position, area.end)
	var arrow := PackedVector2Array(
		[Vector2(9, 0), Vector2(-6, 6), Vector2(-3, 0), Vector2(-6, -6)]
	)
	var turn := Vector2(ahead.x, ahead.z).angle()
	arrow = Transform2D(turn, Vector2.ONE * Ui.scaled(1.0), 0.0, at) * arrow
	picture.draw_colored_polygon(arrow, Color.WHITE)
	picture.draw_polyline(arrow + arrow.slice(0, 1), Color.BLACK, 1.0, true)
