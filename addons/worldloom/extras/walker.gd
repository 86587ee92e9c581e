extends CharacterBody3D
## A character that walks to any place on the meshes of a [TerrainNavigation], and opens the doors
## in its way. Its origin is at its feet. Inherit [code]walker.tscn[/code] to give it your own look.

## It has reached the place that [method walk_to] was given, or the end of its route.
signal arrived

const TURN_RATE := 9.0
const LEAN := 0.4
## A corner of the path that is farther above or below than this is on another floor.
const MAX_RISE := 1.0
## It opens a door that is this far ahead.
const DOOR_REACH := 1.0
## It looks for a new path when it has made less than a quarter of its speed for this long.
const PATIENCE_SECONDS := 0.5
const HOP := 0.03
## On a route it heads for a point about this far ahead, and for the next one from half as far.
const LEG := 12.0

## With this set, the ground around it stays solid, and it waits where that is not yet so.
@export var streamer: ChunkStreamer
@export_range(0.0, 10.0, 0.1, "or_greater", "suffix:m/s") var speed := 3.0
@export var opens_doors := true

var _is_walking := false
var _stalled_seconds := 0.0
var _route := PackedVector3Array()
var _route_space: Node3D
## The point of the route that it is heading for.
var _leg_end := 0

@onready var agent: NavigationAgent3D = $Agent


func _ready() -> void:
	# Set here, because Godot 4.4 has no such limit.
	agent.set(&"path_search_max_polygons", 0)
	if streamer != null:
		streamer.add_viewer(self, false)


func _physics_process(delta: float) -> void:
	if streamer != null and not streamer.is_ready_at(global_position):
		return
	_advance_route()
	var way := _find_way() if _is_walking and speed > 0.0 else Vector3.ZERO
	var fall := 0.0 if is_on_floor() else velocity.y + get_gravity().y * delta
	# A body that grazes a door frame or a rail can stick to it, so it leans away.
	if way != Vector3.ZERO and is_on_wall():
		way = (way + get_wall_normal() * Vector3(LEAN, 0.0, LEAN)).normalized()
	velocity = way * speed + Vector3.UP * fall
	move_and_slide()
	if way != Vector3.ZERO:
		turn_towards(way, delta)
		if opens_doors:
			_open_door_ahead(way)
	var is_stalled := _is_walking and get_real_velocity().length() < speed / 4.0
	_stalled_seconds = _stalled_seconds + delta if is_stalled else 0.0
	if _stalled_seconds > PATIENCE_SECONDS:
		# Godot Physics can jam a body against a level floor, until it is lifted off.
		move_and_collide(Vector3.UP * HOP)
		_head_for(agent.target_position)


## Sets off for a global position.
func walk_to(target: Vector3) -> void:
	_route = PackedVector3Array()
	_head_for(target)


## Walks along what [method TerrainGenerator.find_route] has found, however far that goes.
func follow_route(terrain: TerrainGenerator, route: PackedVector3Array) -> void:
	stop()
	if not route.is_empty():
		_route = route.duplicate()
		_route_space = terrain
		_leg_end = 0
		_head_for(terrain.to_global(route[0]))


func stop() -> void:
	_route = PackedVector3Array()
	_is_walking = false


func is_walking() -> bool:
	return _is_walking


func turn_towards(direction: Vector3, delta: float) -> void:
	var yaw := atan2(-direction.x, -direction.z)
	global_rotation.y = lerp_angle(global_rotation.y, yaw, 1.0 - exp(-TURN_RATE * delta))


func _head_for(target: Vector3) -> void:
	agent.target_position = target
	_is_walking = true
	_stalled_seconds = 0.0


func _advance_route() -> void:
	if _leg_end + 1 >= _route.size() or not is_instance_valid(_route_space):
		return
	var here := _route_space.to_local(global_position)
	if here.distance_to(_route[_leg_end]) < LEG / 2.0 or agent.is_target_reached():
		_leg_end += 1
		while _leg_end + 1 < _route.size() and here.distance_to(_route[_leg_end]) < LEG:
			_leg_end += 1
		_head_for(_route_space.to_global(_route[_leg_end]))


## The level direction to walk in; zero if there is none.
func _find_way() -> Vector3:
	if NavigationServer3D.map_get_iteration_id(agent.get_navigation_map()) == 0:
		return Vector3.ZERO
	var next := agent.get_next_path_position()
	# The meshes lie a little off the ground, which must not count in the distance to a corner.
	var rise := agent.path_height_offset + next.y - global_position.y
	agent.path_height_offset = clampf(rise, -MAX_RISE, MAX_RISE)
	if agent.is_target_reached() and _leg_end + 1 >= _route.size():
		stop()
		arrived.emit()
	# At the end of a path that falls short, it waits for the meshes to grow.
	if agent.is_navigation_finished():
		return Vector3.ZERO
	return ((next - global_position) * Vector3(1.0, 0.0, 1.0)).normalized()


func _open_door_ahead(way: Vector3) -> void:
	var contact := KinematicCollision3D.new()
	# A little above the ground, which would be met first.
	if not test_move(global_transform.translated(Vector3.UP * 0.15), way * DOOR_REACH, contact):
		return
	var world := contact.get_collider() as Node
	while (
		world != null
		and not (
			world is TerrainGenerator or world is BuildingGenerator or world is DungeonGenerator
		)
	):
		world = world.get_parent()
	if world is TerrainGenerator:
		var terrain := world as TerrainGenerator
		var hit := terrain.describe_hit(contact)
		if hit.has("door"):
			terrain.set_door_open(hit.building, hit.door, true)
	elif world != null:
		var hit: Dictionary = world.call(&"describe_hit", contact)
		if hit.has("door") and not _is_locked(world, hit.door):
			world.call(&"set_door_open", hit.door, true)


## Only the game knows who has a key.
func _is_locked(world: Node, door: int) -> bool:
	return world is DungeonGenerator and (world as DungeonGenerator).get_door_lock(door) >= 0
