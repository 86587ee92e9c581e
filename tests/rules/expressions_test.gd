extends "res://tests/harness/test_case.gd"

const Blocks := preload("../voxel/fixtures.gd")
const Terrains := preload("../terrain/fixtures.gd")


func test_a_body_stands_on_an_expression_and_the_ground_follows_its_parameter():
	var amount := WorldloomParameter.new()
	var terrain := _terrain("amount * (20 * sin(x / 50) + max(0, 30 - abs(z)))", [amount])
	add_child(terrain)
	for value in [1.0, 0.5]:
		amount.value = value
		await terrain.generation_finished
		await physics_frames(2)
		var expected: float = value * (20.0 * sin(0.5) + 20.0)
		check_near(terrain.get_height(25, 10), expected, 1e-4)
		check_near(Terrains.ray_down(terrain, Vector3(25, expected, 10)).position.y, expected, 0.01)


func test_a_mistake_is_named_and_the_last_good_world_stays():
	var terrain := _terrain("x")
	add_child(terrain)
	terrain.generate_now()
	expect_error("unknown name")
	terrain.layers[0].expression = "x +\n  hieght"
	check_contains(terrain.get_settings_problem(), "layers[0].expression: line 2, column 3")
	check_contains(terrain.get_settings_problem(), 'did you mean "height"?')
	check(terrain.generate_now() != OK)
	check_eq(terrain.get_height(7, 0), 7.0)
	check(not Terrains.shown(terrain).is_empty())


func test_the_ground_follows_a_curve_and_reads_an_image():
	var profile := WorldloomCurveParameter.new()
	profile.curve = Curve.new()
	profile.curve.add_point(Vector2(0, 0.25))
	var map := WorldloomImageParameter.new()
	map.image = Image.create_from_data(2, 1, false, Image.FORMAT_L8, [0, 255])
	var terrain := _terrain("8 * profile(0) + 10 * map(x / 64, 0)", [profile, map])
	add_child(terrain)
	check_eq(terrain.get_height(32, 0), 7.0)
	profile.curve.set_point_value(0, 0.5)
	check_eq(terrain.get_height(32, 0), 9.0)


func test_rules_of_every_kind_travel_in_a_save_and_a_settings_file():
	var terrain := _terrain("noise(x, z, 40) * 9")
	var graphs := TerrainGenerator.new()
	graphs.apply_preset("dunes")
	terrain.layers += graphs.layers
	terrain.layers[1].mask = TerrainExpressionMask.new()
	graphs.free()
	add_child(terrain)
	var expected := terrain.get_height_image(Rect2i(0, 0, 400, 400)).get_data()
	check_eq(terrain.save_world(scratch_path("save")), OK)
	check_eq(terrain.save_settings(scratch_path("a.json")), OK)
	for way in [["load_world", "save"], ["load_settings", "a.json"]]:
		var loaded := TerrainGenerator.new()
		check_eq(loaded.call(way[0], scratch_path(way[1])), OK, loaded.get_last_error())
		check(loaded.get_height_image(Rect2i(0, 0, 400, 400)).get_data() == expected, way[0])
		loaded.free()


func test_an_endless_block_world_has_a_solid_ball_in_the_air():
	var world := Blocks.world()
	var layer := VoxelWorldExpressionLayer.new()
	layer.expression = "-sphere(6, -8, 45, -8)"
	world.layers.append(layer)
	add_child(world)
	Blocks.stream(world).position = Vector3(0, 50, 0)
	check_eq(world.generate_now(), OK)
	await physics_frames(2)
	check_near(Terrains.ray_down(world, Vector3(-7.5, 50, -7.5)).position.y, 51.0, 0.01)
	check_eq(world.get_block(Vector3i(-8, 36, -8)), 0)


func test_a_track_takes_an_expression():
	var track := TrackGenerator2D.new()
	var component := TrackExpressionComponent.new()
	component.expression = "x / 100"
	track.components = [component]
	add_child(track)
	check_near(track.get_height(6400) - track.get_height(3200), 32.0, 0.01)


func _terrain(expression: String, parameters := []) -> TerrainGenerator:
	var terrain := Terrains.bare(Vector2i(64, 64))
	terrain.layers = [TerrainExpressionLayer.new()]
	terrain.layers[0].expression = expression
	terrain.layers[0].parameters = parameters
	return terrain
