extends "res://tests/harness/picture_case.gd"
## What an orthogonal camera sees does not depend on how far back it stands.
# renderers: gl_compatibility, forward_plus
# timeout: 300

const Blocks := preload("../voxel/fixtures.gd")
const Fixtures := preload("fixtures.gd")

const BACK := Vector3(1, 1.2, 1)


func test_grass_trees_and_ground_look_the_same_from_near_and_far():
	var terrain := TerrainGenerator.new()
	terrain.layers[0].base_height += 200.0
	for rule in terrain.vegetation + terrain.details:
		rule.wind = 0.0
	terrain.surfaces = terrain.surfaces.slice(0, 1)
	Fixtures.stream(terrain, 300.0)
	var pictures := await _from_near_and_far(terrain, Fixtures.on_ground(terrain, 300, 200))
	check(_share_differing(pictures[0], pictures[1]) < 0.02)
	check_eq(_share_of_background(pictures[1]), 0.0)
	terrain.details = []
	check(_share_changed(pictures[1], await _picture()) > 0.05, "there was grass")


func test_blocks_load_where_it_looks():
	var world := Blocks.world()
	var streamer := ChunkStreamer.new()
	streamer.view_distance = 48.0
	world.add_child(streamer)
	var spot := Vector3(Blocks.surface(world, 500, 500))
	var pictures := await _from_near_and_far(world, spot)
	check_eq(_share_of_background(pictures[1]), 0.0)
	check(streamer.is_ready_at(spot))


func _from_near_and_far(world: Node3D, spot: Vector3) -> Array:
	_set_stage(world, spot + BACK, spot)
	camera.projection = Camera3D.PROJECTION_ORTHOGONAL
	camera.size = 20.0
	var pictures := []
	for distance in [30.0, 600.0]:
		camera.position = spot + BACK * distance
		pictures.append(await _picture())
	return pictures
