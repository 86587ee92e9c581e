extends "res://tests/network/network_case.gd"
## Edits that are saved and far from every viewer leave memory, and nobody can tell.

const FAR_CELLS := 300
const NEAR := Vector3i(5, 100, 5)


func test_far_blocks_leave_once_saved_and_every_reader_still_has_them():
	var world := _blocks()
	add_child(world)
	var whole := world.get_edits_hash()
	await frames(70)
	check_eq(world.get_edit_stats(), {"cells": FAR_CELLS + 1, "in_memory": FAR_CELLS + 1})
	world.save_world(scratch_path("first"))
	world.set_block(_far(0) + Vector3i.UP, 4)
	await _until_in_memory(world, 2)
	world.set_block(_far(0) + Vector3i.UP, 0)

	var thread := Thread.new()
	var sampler := world.get_sampler()
	thread.start(sampler.get_block.bind(_far(7)))
	check_eq([thread.wait_to_finish(), world.get_block(_far(8))], [3, 3])
	sampler = null
	await _until_in_memory(world, 2)
	world.set_block(_far(9) + Vector3i.UP, 4)
	check_eq(world.get_block(_far(9)), 3)
	check(world.get_edits_hash() != whole)
	whole = world.get_edits_hash()

	check_eq(world.save_world(scratch_path("first")), OK)
	_check_save(scratch_path("first"), whole)
	check_eq(VoxelWorld.delete_save(scratch_path("first")), OK)
	check_eq(world.save_world_in_background(scratch_path("second")), OK)
	await world.world_saved
	_check_save(scratch_path("second"), whole)
	await _until_in_memory(world, 1)


func test_a_joiner_gets_them_and_lets_them_go_too():
	var hosted := _blocks()
	var server := Peers.host(self, hosted)
	hosted.save_world(scratch_path("save"))
	await _until_in_memory(hosted, 1)
	var world := Peers.blocks()
	Peers.Blocks.stream(world, 16)
	var client := await joined(world, server)
	await _until_in_memory(world, 1)
	check_eq(hosted.get_edit_stats().in_memory, 1)
	world.set_block(_far(3) + Vector3i.UP, 4)
	hosted.set_block(_far(4) + Vector3i.UP, 4)
	await agree(server, [client])
	for x in [3, 4]:
		check_eq([world.get_block(_far(x)), hosted.get_block(_far(x) + Vector3i.UP)], [3, 4])


func test_far_ground_leaves_and_is_solid_when_a_viewer_comes():
	var terrain := Peers.terrain()
	var streamer := Peers.Terrains.stream(terrain, 64)
	streamer.collision_distance = 16
	var viewer := Node3D.new()
	terrain.add_child(viewer)
	streamer.add_viewer(viewer)
	add_child(terrain)
	terrain.spawns = [TerrainSpawnRule.new()]
	terrain.spawns[0].far_mesh = BoxMesh.new()
	for index in FAR_CELLS:
		terrain.sculpt(_far(index), 3, 2)
		terrain.set_object_state(terrain.get_nearest_spawn("", _far(index)).id, {"n": index})
	terrain.generate_now()
	terrain.save_world(scratch_path("save"))
	await _until_in_memory(terrain, 0)
	viewer.position = Vector3(_far(200)) * Vector3(1, 0, 1)
	await wait_until(streamer.is_ready_at.bind(viewer.position), PATIENCE)
	await physics_frames(2)
	check_near(Peers.Terrains.ray_down(terrain, viewer.position).position.y, 7.0, 0.01)


func _far(index: int) -> Vector3i:
	return Vector3i(2000 + 32 * index, 100, 16)


func _blocks() -> VoxelWorld:
	var world := Peers.blocks()
	Peers.Blocks.stream(world, 16)
	world.set_block(NEAR, 3)
	for index in FAR_CELLS:
		world.set_block(_far(index), 3)
	return world


func _until_in_memory(world: Node3D, count: int):
	await wait_until(func(): return world.get_edit_stats().in_memory == count, 30.0)


func _check_save(folder: String, expected: int):
	var world := VoxelWorld.new()
	check_eq([world.load_world(folder), world.get_edits_hash()], [OK, expected])
	world.free()
