extends Node
## Keeps the player on top of the terrain: holds them where the ground is not solid yet,
## carries them up or down when a setting moves it, and tells them where the water is.

## The ground under a waiting player has become solid.
signal ground_arrived

const Player := preload("res://common/player/player.gd")

## Feet deeper in the ground than this have gone through it.
const MAX_SINKING := 0.3
## Leaves the capsule clear of a gentle slope.
const DROP_HEIGHT := 0.1

@export var terrain: TerrainGenerator
@export var streamer: ChunkStreamer
@export var player: Player

var _is_waiting := true
## The player's height above the ground when that was last solid.
var _clearance := 0.0
## Whether the player was last over the floor of a cave, a dig or a volume.
var _is_aloof := false


func _init() -> void:
	# Before the player moves.
	process_physics_priority = -1


func _ready() -> void:
	player.water_level_at = _water_level_at


func _physics_process(_delta: float) -> void:
	var is_solid := streamer.is_ready_at(player.global_position)
	player.is_held = not is_solid and not player.is_flying
	if not is_solid:
		_is_waiting = true
		# Heights may be slow to come by until the workers have been here, so ask only if need be.
		if player.is_flying and player.velocity.length() > 1.0:
			_lift_out_of_ground()
	elif _is_waiting:
		_is_waiting = false
		_settle()
		ground_arrived.emit()
	else:
		_lift_out_of_ground()


## Holds the player until [method place_player].
func suspend() -> void:
	player.is_held = true
	set_physics_process(false)


## Moves the player to a point on the ground, or [param clearance] above it, where they wait
## until it is solid.
func place_player(at: Vector3, clearance := DROP_HEIGHT) -> void:
	player.teleport(at)
	player.is_held = true
	_is_waiting = true
	_clearance = clearance
	_is_aloof = false
	set_physics_process(true)


## As [method place_player], for a point that may be in a cave or on a volume.
func place_player_on_any_floor(at: Vector3) -> void:
	place_player(at)
	_is_aloof = true


func _water_level_at(at: Vector3) -> float:
	if player.is_flying:
		return -INF
	var local := terrain.to_local(at)
	if _is_aloof:
		var depth := terrain.get_water_depth_at(local)
		return at.y + depth if depth > 0.0 else -INF
	return terrain.get_water_height(local.x, local.z)


func _settle() -> void:
	if player.is_flying or _is_aloof:
		_lift_out_of_ground()
		return
	var at := player.global_position
	var local := terrain.to_local(at)
	var depth := terrain.get_water_depth(local.x, local.z)
	var clearance := DROP_HEIGHT if player.is_swimming else maxf(_clearance, DROP_HEIGHT)
	at.y = terrain.get_height(local.x, local.z) + maxf(clearance, depth - Player.SWIM_DEPTH)
	player.teleport(at)


func _lift_out_of_ground() -> void:
	var at := terrain.to_local(player.global_position)
	var ground := terrain.get_height(at.x, at.z)
	var ankle := at + Vector3.UP * MAX_SINKING
	var underfoot := terrain.get_floor_height(ankle)
	_clearance = at.y - ground
	_is_aloof = absf(underfoot - ground) > MAX_SINKING
	if underfoot > ankle.y:
		player.global_position.y += underfoot + DROP_HEIGHT - at.y
		player.velocity.y = maxf(player.velocity.y, 0.0)
