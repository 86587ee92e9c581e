extends Node3D
## A small creature that follows the player over the blocks, with no physics body.

const BODY := AABB(Vector3(-0.25, 0.0, -0.25), Vector3(0.5, 0.5, 0.5))
const SPEED := 4.0
const FALL_SPEED := 7.0
## It stays where it is within the first distance, and catches up at once beyond the second.
const NEAR := 4.0
const LOST := 40.0
const MAX_SEARCH := 600

@export var world: VoxelWorld
@export var player: CharacterBody3D

var _path: Array[Vector3i] = []


func _physics_process(delta: float) -> void:
	var way := Vector3.ZERO
	if not _path.is_empty():
		way = (world.block_to_local(_path[0]) - position) * Vector3(1.0, 0.0, 1.0)
		if way.length() < 0.2:
			_path.pop_front()
		else:
			rotation.y = lerp_angle(rotation.y, atan2(-way.x, -way.z), 10.0 * delta)
	var motion := (way.normalized() * SPEED + Vector3.DOWN * FALL_SPEED) * delta
	if visible:
		position += world.sweep_box(AABB(position + BODY.position, BODY.size), motion, 1.05).motion


## A timer calls this.
func think() -> void:
	var distance := position.distance_to(player.position)
	if player.is_on_floor() and (distance > LOST or not visible):
		position = player.position + Vector3.UP * 0.1
		show()
	_path = []
	if visible and distance > NEAR and distance <= LOST:
		var from := world.local_to_block(position + Vector3.UP * 0.1)
		var to := world.local_to_block(player.position + Vector3.UP * 0.1)
		_path = world.find_path(from, to, 1, 1, 3, MAX_SEARCH).slice(1, -2)
