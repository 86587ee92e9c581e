extends Control
## Draws the player's floor from the plan of a building or a dungeon, turned so that ahead is up.

const Player := preload("player/player.gd")

const COMMON_COLOR := Color(0.55, 0.58, 0.62)
const LOCK_COLOR := Color(1.0, 0.75, 0.15)
const WALL_COLOR := Color(0.1, 0.11, 0.13)

@export var world: Node3D
@export var player: Player
@export var pixels_per_metre := 5.5

var _plan := {}
var _floor := 0


func _ready() -> void:
	world.connect(&"generation_finished", func() -> void: _plan = world.call(&"get_plan"))


func _process(_delta: float) -> void:
	# Asking would wait for the plan.
	if not world.call(&"get_stats").planning:
		var room: Dictionary = world.call(&"get_room_at", player.global_position + Vector3.UP * 0.5)
		_floor = room.get("floor", _floor if world is DungeonGenerator else 0)
	queue_redraw()


func _draw() -> void:
	var at := player.global_position
	var view := Transform2D(player.camera.rotation.y, Vector2.ONE * pixels_per_metre, 0, size / 2)
	view = view.translated_local(-Vector2(at.x, at.z))
	for room: Dictionary in _plan.get("rooms", []):
		if room.floor == _floor:
			var outline: PackedVector2Array = view * (room.polygon as PackedVector2Array)
			draw_colored_polygon(outline, _color_of(room))
			outline.append(outline[0])
			draw_polyline(outline, WALL_COLOR, 1.5, true)
	for door: Dictionary in _plan.get("doors", []):
		if door.floor == _floor:
			var color := LOCK_COLOR if door.has("lock") else Color.WHITE
			draw_circle(view * Vector2(door.position.x, door.position.z), 2.5, color)
	var arrow := PackedVector2Array([Vector2(0, -7), Vector2(5, 5), Vector2(-5, 5)])
	draw_colored_polygon(Transform2D(0.0, size / 2) * arrow, Color.ORANGE_RED)


func _color_of(room: Dictionary) -> Color:
	if room.has("key"):
		return LOCK_COLOR
	if room.id == _plan.get("goal"):
		return Color.INDIAN_RED
	return (
		COMMON_COLOR if room.flat < 0 else Color.from_hsv(fmod(room.flat * 0.382, 1.0), 0.25, 0.85)
	)
