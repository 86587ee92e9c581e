extends Control
## Draws the player's floor from the building's plan, turned so that ahead is up.

const Demo := preload("building.gd")

const PIXELS_PER_METRE := 5.5
const COMMON_COLOR := Color(0.55, 0.58, 0.62)
const WALL_COLOR := Color(0.1, 0.11, 0.13)

@export var demo: Demo

var _plan := {}
var _floor := 0


func _ready() -> void:
	await demo.ready
	demo.building.generation_finished.connect(func() -> void: _plan = demo.building.get_plan())


func _process(_delta: float) -> void:
	_floor = demo.building.get_room_at(demo.player.global_position + Vector3.UP * 0.5).get(
		"floor", 0
	)
	queue_redraw()


func _draw() -> void:
	var at := demo.player.global_position
	var view := Transform2D(
		demo.player.camera.rotation.y, Vector2.ONE * PIXELS_PER_METRE, 0, size / 2
	)
	view = view.translated_local(-Vector2(at.x, at.z))
	for room: Dictionary in _plan.get("rooms", []):
		if room.floor == _floor:
			var outline: PackedVector2Array = view * (room.polygon as PackedVector2Array)
			draw_colored_polygon(outline, _color_of(room))
			outline.append(outline[0])
			draw_polyline(outline, WALL_COLOR, 1.5, true)
	for door: Dictionary in _plan.get("doors", []):
		if door.floor == _floor:
			draw_circle(view * Vector2(door.position.x, door.position.z), 2.5, Color.WHITE)
	var arrow := PackedVector2Array([Vector2(0, -7), Vector2(5, 5), Vector2(-5, 5)])
	draw_colored_polygon(Transform2D(0.0, size / 2) * arrow, Color.ORANGE_RED)


func _color_of(room: Dictionary) -> Color:
	return (
		COMMON_COLOR if room.flat < 0 else Color.from_hsv(fmod(room.flat * 0.382, 1.0), 0.25, 0.85)
	)
