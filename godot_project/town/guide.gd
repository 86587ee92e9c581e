extends CharacterBody3D
## Walks from stop to stop on the meshes of a [TerrainNavigation], and opens the doors in its way.

signal arrived

const Figure := preload("figure.gd")

const OUTDOOR_SPEED := 3.2
const INDOOR_SPEED := 1.7
const GRAVITY := 18.0
const TURN_RATE := 9.0
## How near counts as being at a corner of the path, at a stop on the way, and at the last one.
const CORNER_REACH := 0.12
const STOP_REACH := 3.0
const GOAL_REACH := 0.7
const DOOR_REACH := 1.6
## The meshes grow and change around a walker, so a path does not stay the best for long.
const REPLAN_SECONDS := 1.0
## How far the companion may lag.
const OUTDOOR_LEAD := 16.0
const INDOOR_LEAD := 6.0

@export var terrain: TerrainGenerator
@export var streamer: ChunkStreamer
## Optional: the guide waits while this is far behind.
@export var companion: Node3D

var has_arrived := false
var is_waiting := false

var _stops := PackedVector3Array()
var _path := PackedVector3Array()
var _path_age := INF

@onready var _figure: Figure = $Figure


func _ready() -> void:
	# Gives it solid ground, rooms and navigation meshes wherever it goes.
	streamer.add_viewer(self, false)
	if companion is PhysicsBody3D:
		add_collision_exception_with(companion)


func _physics_process(delta: float) -> void:
	if not streamer.is_ready_at(global_position):
		_figure.pace = 0.0
		return
	var is_indoors := not terrain.get_building_at(global_position).is_empty()
	is_waiting = _is_far_ahead(INDOOR_LEAD if is_indoors else OUTDOOR_LEAD)
	var way := Vector3.ZERO if is_waiting or _stops.is_empty() else _find_way(delta)
	var speed := INDOOR_SPEED if is_indoors else OUTDOOR_SPEED
	var fall := 0.0 if is_on_floor() else velocity.y - GRAVITY * delta
	velocity = way * speed + Vector3.UP * fall
	move_and_slide()
	_figure.pace = speed * way.length()
	if way != Vector3.ZERO:
		_open_door_ahead(way)
		_turn(way, delta)
	elif companion != null:
		_turn(companion.global_position - global_position, delta)


## Puts the guide at [param start], and sets it off.
func lead(start: Vector3, stops: PackedVector3Array) -> void:
	global_position = start
	velocity = Vector3.ZERO
	has_arrived = false
	_stops = stops.duplicate()
	_path.clear()
	_path_age = INF


func has_path() -> bool:
	return not _path.is_empty()


func _is_far_ahead(lead_distance: float) -> bool:
	if companion == null or _stops.is_empty():
		return false
	# Having stopped, it lets the companion come closer, or it would stutter along.
	var limit := lead_distance * (0.6 if is_waiting else 1.0)
	var is_ahead := (
		global_position.distance_to(_stops[-1]) < companion.global_position.distance_to(_stops[-1])
	)
	return is_ahead and global_position.distance_to(companion.global_position) > limit


## The level direction to walk in; zero if there is none yet.
func _find_way(delta: float) -> Vector3:
	if global_position.distance_to(_stops[0]) < (GOAL_REACH if _stops.size() == 1 else STOP_REACH):
		_stops.remove_at(0)
		_path_age = INF
		if _stops.is_empty():
			has_arrived = true
			arrived.emit()
			return Vector3.ZERO
	_path_age += delta
	if _path_age > REPLAN_SECONDS:
		_plan()
	while has_path() and _level_offset(_path[0]).length() < CORNER_REACH:
		_path.remove_at(0)
	return _level_offset(_path[0]).normalized() if has_path() else Vector3.ZERO


func _plan() -> void:
	var query := NavigationPathQueryParameters3D.new()
	query.map = get_world_3d().navigation_map
	if NavigationServer3D.map_get_iteration_id(query.map) == 0:
		return
	query.start_position = global_position
	query.target_position = _stops[0]
	# From Godot 4.5 a search would give up after 4,096 polygons.
	query.set(&"path_search_max_polygons", 0)
	var result := NavigationPathQueryResult3D.new()
	NavigationServer3D.query_path(query, result)
	_path = result.path
	_path_age = 0.0
	# A path that falls short leads to the wrong side of a wall. The rest is still being baked.
	if has_path() and (_is_off(_path[0], global_position) or _is_off(_path[-1], _stops[0])):
		_path.clear()


func _is_off(point: Vector3, wanted: Vector3) -> bool:
	return point.distance_to(wanted) > (GOAL_REACH if wanted == _stops[-1] else STOP_REACH)


func _open_door_ahead(way: Vector3) -> void:
	var door := terrain.find_door(global_position + way * DOOR_REACH / 2.0, DOOR_REACH / 2.0)
	if not door.is_empty() and not terrain.is_door_open(door.building, door.door):
		terrain.set_door_open(door.building, door.door, true)


func _turn(towards: Vector3, delta: float) -> void:
	var yaw := atan2(-towards.x, -towards.z)
	_figure.rotation.y = lerp_angle(_figure.rotation.y, yaw, 1.0 - exp(-TURN_RATE * delta))


func _level_offset(point: Vector3) -> Vector3:
	return (point - global_position) * Vector3(1.0, 0.0, 1.0)
