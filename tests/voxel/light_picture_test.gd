extends "res://tests/harness/picture_case.gd"
## What light, shapes and the horizon look like.
# renderers: gl_compatibility, mobile, forward_plus
# timeout: 300

const Fixtures := preload("fixtures.gd")
const BlockLight := preload("res://addons/worldloom/extras/block_light.gd")

@onready var world := Fixtures.yard(Vector3i(48, 64, 48))


func test_a_cave_is_dark_until_a_lamp_or_a_hole_lights_it_and_night_needs_no_new_mesh():
	_set_stage(world, Vector3(24, 14, 27), Vector3(24, 10, 22))
	world.fill_box(Vector3i(16, 10, 16), Vector3i(31, 15, 31), 0)
	check(_mean(await _picture()).v < 0.08)
	var lamp := VoxelWorldBlock.new()
	lamp.light_color = Color.RED
	world.blocks.append(lamp)
	world.set_block(Vector3i(24, 15, 24), lamp.id)
	var red := _mean(await _picture())
	check(red.r > 0.15 and red.r > 2.5 * red.g, str(red))
	check_near(world.get_light(Vector3i(24, 12, 24)), Color(0.8, 0, 0, 0), 0.001)
	world.fill_box(Vector3i(20, 15, 20), Vector3i(27, 31, 27), 0)
	world.set_block(Vector3i(22, 10, 22), world.get_block_id("stairs"))
	check(_mean(await _picture()).g > 0.3)
	var meshes := Fixtures.mesh_ids(world)
	viewport.find_children("*", "DirectionalLight3D", false, false)[0].hide()
	camera.environment.ambient_light_energy = 0.01
	check(_mean(await _picture()).v < 0.08)
	check_eq(Fixtures.mesh_ids(world), meshes)


func test_a_users_mesh_keeps_its_colour_and_a_creature_takes_the_light():
	_set_stage(world, Vector3(24.5, 33, 26), Vector3(24.5, 32.7, 24.5))
	var own := VoxelWorldBlock.new()
	own.mesh = BoxMesh.new()
	own.mesh.material = StandardMaterial3D.new()
	own.mesh.material.albedo_color = Color.BLUE
	world.blocks.append(own)
	world.set_block(Vector3i(24, 32, 24), own.id)
	var colour := (await _picture()).get_pixel(128, 130)
	check(colour.b > 0.4 and colour.g < 0.1, str(colour))
	world.set_block(Vector3i(24, 32, 24), 0)
	world.fill_box(Vector3i(5, 32, 5), Vector3i(44, 36, 44), 3)
	world.fill_box(Vector3i(20, 32, 20), Vector3i(28, 35, 28), 0)
	var creature := MeshInstance3D.new()
	creature.mesh = own.mesh
	var holder := Node3D.new()
	holder.position = Vector3(24.5, 32.5, 24.5)
	holder.add_child(creature)
	holder.add_child(BlockLight.new())
	holder.get_child(1).world = world
	viewport.add_child(holder)
	for has_lamp in [false, true]:
		world.set_block(Vector3i(24, 34, 24), world.get_block_id("lamp") * int(has_lamp))
		await get_tree().create_timer(1.0).timeout
		check_eq((await _picture()).get_pixel(128, 130).b > 0.4, has_lamp)


func test_the_horizon_leaves_no_gap_and_looks_like_the_blocks_that_it_stands_for():
	world.apply_preset("overworld")
	var streamer := ChunkStreamer.new()
	streamer.view_distance = 900
	world.add_child(streamer)
	world.collision_enabled = false
	_set_stage(world, Vector3(0, 300, 0), Vector3(-120, 70, -60))
	camera.fov = 40
	world.detail_distance = 64
	var coarse := await _picture()
	check_eq(_share_of_background(coarse), 0.0)
	world.detail_distance = 256
	check_near(_mean(await _picture()), _mean(coarse), 0.06)
