extends "res://tests/harness/test_case.gd"
## Shapes, as bodies and rays meet them.
# physics: godot, jolt

const Fixtures := preload("fixtures.gd")

@onready var world := Fixtures.yard(Vector3i(32, 64, 32))


func set_up():
	add_child(world)


func test_a_capsule_walks_up_stairs_and_slopes_and_through_a_door_once_it_is_open():
	for block in ["stairs", "roof"]:
		world.clear_edits()
		for step in 4:
			var cell := Vector3i(14 + step, 32 + step, 8)
			world.place_block(cell, world.get_block_id(block), Vector3i.UP, Vector3.RIGHT)
		world.fill_box(Vector3i(18, 35, 7), Vector3i(30, 35, 9), 3)
		world.place_block(
			Vector3i(21, 36, 8), world.get_block_id("door"), Vector3i.UP, Vector3.RIGHT
		)
		var body := _capsule(Vector3(12.5, 32.05, 8.5))
		await _walk(body, 200)
		check_near(body.position, Vector3(20.7, 36, 8.5), 0.1, block)
		world.set_door_open(Vector3i(21, 37, 8), true)
		await _walk(body, 40)
		check(body.position.x > 22.5, str(body.position))
		body.free()


func test_physics_rays_hit_each_shape_where_block_rays_do():
	var own := VoxelWorldBlock.new()
	own.name = "own"
	own.mesh = PrismMesh.new()
	world.blocks.append(own)
	var cell := Vector3i(15, 33, 15)
	for block in ["slab", "roof", "fence", "pane", "door", "own"]:
		for state in [0, 1, 6]:
			world.set_block(cell, world.get_block_id(block), state)
			world.generate_now()
			await physics_frames(2)
			for offset in [Vector2(0.51, 0.48), Vector2(0.1, 0.1), Vector2(0.8, 0.9)]:
				var from := Vector3(cell) + Vector3(offset.x, 4, offset.y)
				var query := PhysicsRayQueryParameters3D.create(from, from + Vector3.DOWN * 9)
				var hit := world.get_world_3d().direct_space_state.intersect_ray(query)
				var expected := world.raycast(from, Vector3.DOWN, 9)
				check_near(hit.position, expected.point, 0.05, "%s in state %d" % [block, state])
				check_eq(world.describe_hit(hit).block, expected.block)


func test_a_swept_box_follows_a_found_path_over_a_wall():
	world.block_size = 0.5
	world.fill_box(Vector3i(10, 32, 0), Vector3i(11, 33, 31), 3)
	check_eq(world.find_path(Vector3i(4, 32, 4), Vector3i(20, 32, 4)).size(), 0)
	world.set_block(Vector3i(9, 32, 20), world.get_block_id("slab"))
	var path := world.get_sampler().find_path(Vector3i(4, 32, 4), Vector3i(20, 32, 4), 2, 2)
	var box := AABB(world.block_to_local(path[0]) - Vector3(0.2, 0.2, 0.2), Vector3(0.4, 0.9, 0.4))
	for cell in path:
		for step in 12:
			var way := (world.block_to_local(cell) - box.get_center()) * Vector3(1, 0, 1)
			box.position += (
				world.sweep_box(box, way.limit_length(0.1) + Vector3.DOWN * 0.2, 1.1).motion
			)
	check_near(box.position, Vector3(10.05, 16, 2.05), 0.01)
	check(world.sweep_box(box, Vector3.DOWN).on_floor)
	expect_error("height: must be from 1 to 16")
	check_eq(world.find_path(Vector3i.ZERO, Vector3i.ONE, 0).size(), 0)


func test_a_mesh_past_the_limit_is_refused():
	world.blocks[0].mesh = SphereMesh.new()
	expect_error("4096 triangles")
	check_contains(world.get_settings_problem(), "blocks[0].mesh")
	await frames(2)


func test_shapes_are_baked_with_their_collision():
	world.set_block(Vector3i(4, 40, 4), world.get_block_id("roof"))
	world.set_block(Vector3i(6, 40, 4), world.get_block_id("slab"))
	var bounds := AABB(Vector3(0, 39, 0), Vector3(8, 4, 8))
	var baked := world.bake(bounds)
	add_child(baked)
	check_eq(baked.find_children("*", "MeshInstance3D")[0].mesh.get_faces().size(), 3 * (8 + 12))
	check_eq(baked.find_children("*", "CollisionShape3D").size(), 2)
	check_eq(world.export_gltf(scratch_path("shapes.glb"), bounds), OK)


func _capsule(feet: Vector3) -> CharacterBody3D:
	var body := CharacterBody3D.new()
	var shape := CollisionShape3D.new()
	shape.shape = CapsuleShape3D.new()
	shape.shape.radius = 0.3
	shape.shape.height = 1.8
	shape.position.y = 0.9
	body.add_child(shape)
	body.position = feet
	add_child(body)
	return body


func _walk(body: CharacterBody3D, steps: int):
	world.generate_now()
	for step in steps:
		await physics_frames(1)
		body.velocity = Vector3(4.5, 0.0 if body.is_on_floor() else body.velocity.y - 0.3, 0)
		body.move_and_slide()
