extends "case.gd"

const Blocks := preload("../voxel/fixtures.gd")
const ALL := AABB(Vector3(-100, -500, -100), Vector3(200, 1000, 200))


func test_scenes_stand_on_the_blocks_at_any_block_size():
	var first := []
	for side in [1.0, 0.5]:
		var made := _world(VoxelWorldSpawnRule.STANDS_ON_SURFACE)
		made.block_size = side
		await _visit(made, made.get_spawn_point())
		var nodes := made.get_object_nodes()
		check(nodes.size() > 3)
		for id in nodes:
			check_near(nodes[id].global_position, made.get_object(id).position, 0.001)
			check_near(nodes[id].ground_when_ready.get("position"), nodes[id].global_position, 0.05)
		var ids := Fixtures.ids(made.get_spawns(AABB(ALL.position * side, ALL.size * side)))
		check_eq(ids, ids if first.is_empty() else first)
		first = ids
		made.free()


func test_a_scene_in_a_cave_waits_for_a_viewer_at_its_depth():
	var made := _world(VoxelWorldSpawnRule.STANDS_IN_CAVE)
	await _visit(made, Vector3(0, 200, 0))
	var object := _nearest()
	check_eq(made.get_object_nodes(), {})
	check(not made.raycast(object.position + Vector3.UP * 0.5, Vector3.UP, 200.0).is_empty())
	var above := AABB(object.position + Vector3(-0.2, 0.5, -0.2), Vector3(0.4, 1, 0.4))
	check_eq(made.get_spawns(above), [])
	await _go_to(object.position)
	check(not made.get_object_node(object.id).ground_when_ready.is_empty())


func test_objects_are_saved_with_the_blocks():
	var made := _world(VoxelWorldSpawnRule.STANDS_ON_SURFACE)
	await _visit(made, made.get_spawn_point())
	var ids := [_nearest().id, made.place_object(Fixtures.THING, viewer.transform)]
	for id in ids:
		check_eq(made.set_object_state(id, {"id": id}), OK)
	made.set_block(Vector3i(1, 100, 1), 1)
	check_eq(made.save_world(scratch_path("save")), OK)
	made.clear_edits()
	check_eq([made.get_object(ids[1]), made.get_object_state(ids[0])], [{}, {}])
	check_eq(made.load_world(scratch_path("save")), OK)
	await _settle()
	for id in ids:
		check_eq(made.get_object_node(id).state_when_ready, {"id": id})


func _world(stands: int) -> VoxelWorld:
	var rule := VoxelWorldSpawnRule.new()
	rule.scene = Fixtures.THING
	rule.spacing = 8.0
	rule.stands = stands
	var made := Blocks.world("basic")
	made.spawns = [rule]
	return made
