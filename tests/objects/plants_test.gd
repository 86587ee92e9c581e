extends "case.gd"
# physics: godot, jolt

const FallingTree := preload("falling_tree.gd")

var tree: Dictionary


func set_up():
	var rule := TerrainScatterRule.new()
	rule.live_scene = Fixtures.Scenes.pack(FallingTree.new())
	rule.clumping = 0.0
	var terrain := Fixtures.plain([])
	terrain.vegetation = [rule]
	await _visit(terrain, Vector3.ZERO, true)
	tree = terrain.get_nearest_instance(Vector3.ZERO, 100.0)
	await _go_to(tree.position + Vector3.RIGHT * 3.0)


func test_a_near_tree_is_its_scene_and_a_far_one_is_as_solid():
	var node: RigidBody3D = world.get_object_node(tree.id)
	var near := await _swing()
	check_eq([near.collider, world.describe_hit(near).id], [node, tree.id])
	check_near(node.global_position, tree.position, 0.001)
	check_near(node.get_node("Model").global_basis.y, tree.transform.basis.y, 0.001)
	await _go_to(tree.position + Vector3.RIGHT * 40.0)
	var far := await _swing()
	check_eq([world.get_object_node(tree.id), world.describe_hit(far).id], [null, tree.id])
	check_near(far.position, near.position, 0.01)


func test_a_felled_tree_falls_and_stays_down():
	var node: RigidBody3D = world.get_object_node(tree.id)
	check_eq(world.set_object_state(tree.id, {"cuts": 3}), OK)
	check_eq(world.remove_object(tree.id), OK)
	await physics_frames(240)
	check(node.global_basis.y.y < 0.4 and node.global_position.y > 4.5, str(node.global_transform))
	check_eq(world.get_removed_instances(), PackedInt64Array([tree.id]))
	node.free()
	check_eq(await _swing(), {})
	await _go_to(Vector3(900, 0, 0))
	await _go_to(tree.position)
	check_eq([world.get_object_node(tree.id), await _swing()], [null, {}])
	world.restore_instance(tree.id)
	await _settle()
	check_eq((await _swing()).collider, world.get_object_node(tree.id))
	check_eq(world.get_object_state(tree.id), {"cuts": 3})


func test_a_plain_scene_is_given_a_body_and_a_rebuilt_tile_leaves_no_ghost():
	world.vegetation[0].live_scene = Fixtures.THING
	await _settle()
	world.sculpt(tree.position + Vector3(4, 0, 4), 1.0, 0.2)
	await _settle()
	check_eq(world.get_object_id((await _swing()).collider), tree.id)
	world.get_object_node(tree.id).free()
	check_eq(await _swing(), {})


func _swing() -> Dictionary:
	await physics_frames(2)
	var middle: Vector3 = tree.position + Vector3.UP
	var query := PhysicsRayQueryParameters3D.create(middle + Vector3.RIGHT * 1.5, middle)
	return world.get_world_3d().direct_space_state.intersect_ray(query)
