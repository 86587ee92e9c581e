extends "res://addons/worldloom/extras/walker.gd"
## Leads a companion from stop to stop, and waits when they lag behind.

const Figure := preload("res://common/figure.gd")

const OUTDOOR_SPEED := 3.2
const INDOOR_SPEED := 1.7
## How near counts as being at a stop on the way.
const STOP_REACH := 3.0
## How far the companion may lag.
const OUTDOOR_LEAD := 16.0
const INDOOR_LEAD := 6.0

@export var terrain: TerrainGenerator
## Optional: the guide waits while this is far behind.
@export var companion: Node3D

var has_arrived := false
var is_waiting := false

var _stops := PackedVector3Array()

@onready var _figure: Figure = $Figure


func _ready() -> void:
	super()
	arrived.connect(func() -> void: has_arrived = true)
	if companion is PhysicsBody3D:
		add_collision_exception_with(companion)


func _physics_process(delta: float) -> void:
	if not streamer.is_ready_at(global_position):
		_figure.pace = 0.0
		return
	if _stops.size() > 1 and global_position.distance_to(_stops[0]) < STOP_REACH:
		_stops.remove_at(0)
		walk_to(_stops[0])
	var is_indoors := not terrain.get_building_at(global_position).is_empty()
	is_waiting = _is_far_ahead(INDOOR_LEAD if is_indoors else OUTDOOR_LEAD)
	speed = 0.0 if is_waiting else (INDOOR_SPEED if is_indoors else OUTDOOR_SPEED)
	super(delta)
	_figure.pace = Vector2(velocity.x, velocity.z).length()
	if companion != null and (is_waiting or not is_walking()):
		turn_towards(companion.global_position - global_position, delta)


## Puts the guide at [param start], and sets it off.
func lead(start: Vector3, stops: PackedVector3Array) -> void:
	global_position = start
	velocity = Vector3.ZERO
	has_arrived = false
	_stops = stops.duplicate()
	walk_to(_stops[0])


func has_path() -> bool:
	return not agent.get_current_navigation_path().is_empty()


func _is_far_ahead(lead_distance: float) -> bool:
	if companion == null or not is_walking():
		return false
	# Having stopped, it lets the companion come closer, or it would stutter along.
	var limit := lead_distance * (0.6 if is_waiting else 1.0)
	var is_ahead := (
		global_position.distance_to(_stops[-1]) < companion.global_position.distance_to(_stops[-1])
	)
	return is_ahead and global_position.distance_to(companion.global_position) > limit
