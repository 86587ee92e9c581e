extends CharacterBody3D
## A first-person player who walks, swims and flies. Its origin is at its feet.
##
## It knows nothing of the world: a scene sets [member is_held] until there is ground to stand on,
## and [member water_level_at] if there is water.

## The player clicked, or pressed the key to use what is in front.
signal interacted

const EYE_HEIGHT := 1.7
## How far a swimmer's feet hang below the surface.
const SWIM_DEPTH := 1.25
const MAX_PITCH := deg_to_rad(89.0)
const MAX_FALL_SPEED := 55.0
const CLIMB_SPEED := 3.0
## How quickly the velocity follows the keys, per second.
const GROUND_GRIP := 12.0
const AIR_GRIP := 2.0
const FLOATING_GRIP := 5.0

@export_range(0.0, 20.0, 0.1, "suffix:m/s") var walk_speed := 5.0
@export_range(0.0, 40.0, 0.1, "suffix:m/s") var sprint_speed := 10.0
@export_range(0.0, 20.0, 0.1, "suffix:m/s") var swim_speed := 3.0
@export_range(0.0, 200.0, 0.1, "suffix:m/s") var fly_speed := 20.0
@export_range(0.0, 500.0, 0.1, "suffix:m/s") var fast_fly_speed := 100.0
@export_range(0.0, 20.0, 0.1, "suffix:m/s") var jump_speed := 6.5
@export_range(0.0, 50.0, 0.1, "suffix:m/s²") var gravity := 18.0
@export_range(0.01, 1.0, 0.01, "suffix:°/px") var mouse_sensitivity := 0.12
@export_range(32.0, 8192.0, 1.0, "or_greater", "suffix:m") var view_distance := 4000.0:
	set(value):
		view_distance = value
		if camera != null:
			camera.far = value

## Takes a global position, and returns the height of the water there, or -INF if there is none.
var water_level_at := func(_at: Vector3) -> float: return -INF
## A held player can look around, but neither moves nor falls.
var is_held := false
var is_flying := false
var is_swimming := false
## On a ladder, it climbs while it jumps or walks into the wall, and otherwise slides down.
var is_on_ladder := false

var _last_position := Vector3.ZERO

@onready var camera: Camera3D = $Camera


func _ready() -> void:
	camera.far = view_distance
	teleport(global_position)


func _process(_delta: float) -> void:
	# The body moves once a physics tick, which would judder on a faster screen.
	var feet := _last_position.lerp(global_position, Engine.get_physics_interpolation_fraction())
	camera.global_position = feet + Vector3.UP * EYE_HEIGHT


func _physics_process(delta: float) -> void:
	_last_position = global_position
	if is_held:
		return
	var depth: float = water_level_at.call(global_position) - global_position.y
	# The margin keeps a floating swimmer from flickering between swimming and falling.
	is_swimming = not is_flying and depth > SWIM_DEPTH - 0.15
	if is_flying:
		_fly(delta)
	elif is_swimming:
		_swim(delta, depth)
	else:
		_walk(delta)
	move_and_slide()


func _unhandled_input(event: InputEvent) -> void:
	var is_captured := Input.mouse_mode == Input.MOUSE_MODE_CAPTURED
	if event is InputEventMouseMotion and is_captured:
		var turn := (event as InputEventMouseMotion).screen_relative * deg_to_rad(mouse_sensitivity)
		look(camera.rotation.y - turn.x, camera.rotation.x - turn.y)
	elif event is InputEventMouseButton and not is_captured:
		if (
			event.is_pressed()
			and (event as InputEventMouseButton).button_index == MOUSE_BUTTON_LEFT
		):
			get_viewport().gui_release_focus()
			Input.mouse_mode = Input.MOUSE_MODE_CAPTURED
	elif event.is_action_pressed(&"toggle_flight"):
		is_flying = not is_flying
	elif event.is_action_pressed(&"interact"):
		interacted.emit()


## Moves the feet to a global position at once, and stops.
func teleport(to: Vector3) -> void:
	global_position = to
	velocity = Vector3.ZERO
	_last_position = to
	camera.global_position = to + Vector3.UP * EYE_HEIGHT


## For [signal WorldloomOrigin.shifted].
func follow_shift(by: Vector3) -> void:
	_last_position += by


## In radians. A yaw of 0 faces -z, and a positive pitch looks up.
func look(yaw: float, pitch: float) -> void:
	camera.rotation = Vector3(clampf(pitch, -MAX_PITCH, MAX_PITCH), wrapf(yaw, -PI, PI), 0.0)


## The level direction in which the player faces.
func get_heading() -> Vector3:
	return Vector3.FORWARD.rotated(Vector3.UP, camera.rotation.y)


func _walk(delta: float) -> void:
	var wanted := _level_direction() * (sprint_speed if _is_pressed(&"sprint") else walk_speed)
	wanted.y = velocity.y
	_steer(wanted, GROUND_GRIP if is_on_floor() else AIR_GRIP, delta)
	if is_on_ladder:
		var is_climbing := _is_pressed(&"jump") or (is_on_wall() and _is_pressed(&"move_forward"))
		velocity.y = CLIMB_SPEED if is_climbing else -CLIMB_SPEED
	elif not is_on_floor():
		velocity.y = maxf(velocity.y - gravity * delta, -MAX_FALL_SPEED)
	elif _is_pressed(&"jump"):
		velocity.y = jump_speed


func _swim(delta: float, depth: float) -> void:
	var wanted := _level_direction() * swim_speed * (2.0 if _is_pressed(&"sprint") else 1.0)
	wanted.y = minf(2.0 * (depth - SWIM_DEPTH), sprint_speed)
	_steer(wanted, FLOATING_GRIP, delta)
	if is_on_wall() and _is_pressed(&"jump"):
		velocity.y = jump_speed


func _fly(delta: float) -> void:
	var direction := camera.basis * _key_direction()
	direction.y += float(_is_pressed(&"jump")) - float(_is_pressed(&"descend"))
	var speed := fast_fly_speed if _is_pressed(&"sprint") else fly_speed
	_steer(direction.limit_length() * speed, FLOATING_GRIP, delta)


func _steer(wanted: Vector3, grip: float, delta: float) -> void:
	velocity = velocity.lerp(wanted, 1.0 - exp(-grip * delta))


func _level_direction() -> Vector3:
	return _key_direction().rotated(Vector3.UP, camera.rotation.y)


func _key_direction() -> Vector3:
	if _is_using_interface():
		return Vector3.ZERO
	var keys := Input.get_vector(&"move_left", &"move_right", &"move_forward", &"move_back")
	return Vector3(keys.x, 0.0, keys.y)


func _is_pressed(action: StringName) -> bool:
	return Input.is_action_pressed(action) and not _is_using_interface()


## Polling sees keys that a text field has already taken.
func _is_using_interface() -> bool:
	return get_viewport().gui_get_focus_owner() != null
