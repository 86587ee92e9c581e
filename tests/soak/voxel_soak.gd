extends "session.gd"

const SPEED := 30.0

var camera := Camera3D.new()


func make_generator() -> Node:
	var world := VoxelWorld.new()
	world.add_child(camera)
	streamer.view_distance = 256
	return world


func fly(seconds: float):
	camera.position = Vector3(-0.8, 0, 0.6) * SPEED * seconds + Vector3.UP * 30.0


func edit() -> Callable:
	var at := Vector3i(camera.position * Vector3(1, 0, 1))
	var brick: int = generator.get_block_id("brick")
	require(generator.fill_sphere(at, 6.0, 0))
	require(generator.set_block(at, brick))
	return func():
		return generator.get_block(at) == brick and generator.get_block(at + Vector3i.DOWN) == 0
