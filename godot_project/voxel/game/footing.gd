extends Node
## Keeps the player in the world: holds them until it is solid around them, tells them where the
## water and ladders are, and brings them back after a fall into the open sky.

signal rescued

const Player := preload("res://common/player/player.gd")

## Reached after a fall of some 50 m.
const LOST_FALL_SPEED := 42.0
## A fall goes on while there is something to land on within this distance.
const LANDING_SEARCH := 1024.0
## Deeper water makes no difference to a swimmer.
const MAX_WATER_DEPTH := 8

@export var world: VoxelWorld
@export var streamer: ChunkStreamer
@export var player: Player

var _solid_blocks := PackedInt32Array()
var _liquid_blocks := PackedInt32Array()
var _ladders := PackedInt32Array()
## The middle of the top of the block that the player last stood on.
var _last_stand := Vector3.INF


func _init() -> void:
	# Before the player moves.
	process_physics_priority = -1


func _ready() -> void:
	for block: VoxelWorldBlock in world.blocks:
		if block.liquid:
			_liquid_blocks.append(block.id)
		elif block.shape == VoxelWorldBlock.SHAPE_LADDER:
			_ladders.append(block.id)
		elif block.solid and block.shape <= VoxelWorldBlock.SHAPE_PILLAR:
			_solid_blocks.append(block.id)
	player.water_level_at = _water_level_at


func _physics_process(_delta: float) -> void:
	var feet := player.global_position
	player.is_held = not streamer.is_ready_at(feet)
	player.is_on_ladder = (
		world.get_block(world.local_to_block(feet + Vector3.UP * 0.05)) in _ladders
	)
	if player.is_on_floor() and _can_stand_at(feet):
		_last_stand = world.block_to_local(world.local_to_block(feet + _half_block_up()))
		_last_stand -= _half_block_up()
	elif not player.is_flying and player.velocity.y < -LOST_FALL_SPEED:
		if world.raycast(feet, Vector3.DOWN, LANDING_SEARCH, true).is_empty():
			place_player(_last_stand if _can_stand_at(_last_stand) else Vector3.INF)
			rescued.emit()


## Moves the feet to [param feet], or to the nearest land if that is infinite or inside a block.
func place_player(feet: Vector3) -> void:
	if not feet.is_finite() or _is_solid(feet + _half_block_up()):
		var near := feet if feet.is_finite() else player.global_position
		feet = world.get_spawn_point(Vector2(near.x, near.z))
	if not feet.is_finite():
		# With no land to be found, flying is all that is left.
		feet = player.global_position
		player.is_flying = true
	player.teleport(feet)
	player.is_held = true


func _can_stand_at(feet: Vector3) -> bool:
	var up := _half_block_up()
	return feet.is_finite() and _is_solid(feet - up) and not _is_solid(feet + up)


func _is_solid(point: Vector3) -> bool:
	return world.get_block(world.local_to_block(point)) in _solid_blocks


func _half_block_up() -> Vector3:
	return Vector3.UP * world.block_size / 2.0


func _water_level_at(feet: Vector3) -> float:
	# The feet of one who stands on the bed are a hair's breadth from the block below.
	var cell := world.local_to_block(feet + _half_block_up())
	var depth := 0
	while depth < MAX_WATER_DEPTH and world.get_block(cell + Vector3i.UP * depth) in _liquid_blocks:
		depth += 1
	return (cell.y + depth) * world.block_size if depth > 0 else -INF
