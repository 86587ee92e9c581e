extends "res://tests/harness/test_case.gd"

const Terrains := preload("../terrain/fixtures.gd")

var terrain := Terrains.meadow(Vector2i(128, 128))


func set_up():
	add_child(terrain)


func test_a_new_stamp_is_a_solid_mountain_that_moves_and_leaves_no_trace():
	var stamp := TerrainStamp.new()
	stamp.position = Vector3(64, 0, 64)
	terrain.generate_now()
	terrain.add_child(stamp)
	terrain.generate_now()
	await physics_frames(2)
	var top := Terrains.on_ground(terrain, 64, 64)
	check(top.y > 120.0)
	check_near(Terrains.ray_down(terrain, top).position.y, top.y, 0.01)
	stamp.position.x += 1000.0
	stamp.scale.y = 2.0
	check_near(terrain.get_height(1064, 64) - 5.0, 2.0 * (top.y - 5.0), 0.01)
	stamp.free()
	check_eq([terrain.get_height(64, 64), terrain.get_height(1064, 64)], [5.0, 5.0])


func test_only_the_chunks_that_it_touches_are_built_again():
	terrain.size = Vector2i(512, 64)
	var camera := Camera3D.new()
	camera.position = Vector3(256, 20, 32)
	add_child(camera)
	terrain.generate_now()
	var before := Terrains.shown(terrain)
	var stamp := TerrainStamp.new()
	stamp.size = Vector2(60, 60)
	stamp.height = 5.0
	terrain.add_child(stamp)
	terrain.generate_now()
	var fresh := Terrains.shown(terrain).filter(func(it): return not it in before)
	check(not fresh.is_empty() and fresh.all(func(it): return it.position.x < 130.0))


func test_a_heightmap_is_turned_and_set_at_the_height_of_its_node():
	var stamp := TerrainStamp.new()
	stamp.shape = TerrainStamp.SHAPE_HEIGHTMAP
	stamp.image = Image.create_empty(5, 2, false, Image.FORMAT_RF)
	stamp.image.fill_rect(Rect2i(3, 0, 2, 2), Color.WHITE)
	stamp.size = Vector2(400, 400)
	stamp.height = 30.0
	stamp.blend = TerrainStamp.BLEND_REPLACE
	stamp.position.y = 100.0
	terrain.add_child(stamp)
	check_eq([terrain.get_height(100, 0), terrain.get_height(-100, 0)], [130.0, 100.0])
	stamp.rotation_degrees.y = 90.0
	check_near(terrain.get_height(0, -100), 130.0, 0.01)


func test_it_follows_its_graph_and_keeps_its_shape_through_a_mistake():
	var stamp := TerrainStamp.new()
	stamp.shape = TerrainStamp.SHAPE_GRAPH
	stamp.graph = WorldloomGraph.new()
	stamp.graph.nodes = "at = position() top = height_output(value: at.x)"
	stamp.position.x = 1000.0
	terrain.add_child(stamp)
	check_eq(terrain.get_height(1020, 0), 25.0)
	stamp.graph.set_value("top", "value", 3)
	check_eq(terrain.get_height(1020, 0), 8.0)
	expect_error("did you mean")
	stamp.graph.nodes = "top = heigth_output()"
	check_eq(terrain.get_height(1020, 0), 8.0)


func test_erosion_wears_down_only_a_stamp_that_is_eroded():
	var stamp := TerrainStamp.new()
	terrain.add_child(stamp)
	var sample := func(): return terrain.get_heights([Vector2(90, 40), Vector2(-60, 120)])
	var plain: PackedFloat32Array = sample.call()
	stamp.eroded = true
	check_eq(sample.call(), plain)
	terrain.layers += [TerrainErosionLayer.new()]
	check(absf(sample.call()[0] - plain[0]) + absf(sample.call()[1] - plain[1]) > 1.0)
	stamp.eroded = false
	check_near(sample.call()[0], plain[0], 0.2)


func test_the_nearest_landmarks_are_found_and_bad_questions_refused():
	Terrains.stream(terrain, 32.0)
	terrain.layers = [TerrainExpressionLayer.new()]
	terrain.layers[0].expression = "min((x + 3000) / 100, 5) + 60 * bump(length(x - 900, z), 0, 200)"
	terrain.sea_enabled = true
	var peak := terrain.find_nearest("peak", Vector3.ZERO)
	check_near(peak, Vector3(900, 65, 0), 2.0)
	check_near(terrain.get_sampler().find_nearest("coast", Vector3.ZERO).x, -3000.0, 1.0)
	for kind in ["town", "river"]:
		check_eq(terrain.find_nearest(kind, Vector3.ZERO), Vector3.INF)
	expect_error("must be town, coast, peak or river")
	check_eq(terrain.find_nearest("castle", Vector3.ZERO), Vector3.INF)
	expect_error("max_distance")
	check_eq(terrain.find_nearest("peak", Vector3.ZERO, NAN), Vector3.INF)
