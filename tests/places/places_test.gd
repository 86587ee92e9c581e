extends "res://tests/harness/test_case.gd"
## Routes, roads, water and spawn points, with real bodies.
# physics: godot, jolt
# timeout: 300

const Bodies := preload("../physics/bodies.gd")
const Paths := preload("../navigation/paths.gd")
const Terrains := preload("../terrain/fixtures.gd")
const Towns := preload("../settlement/fixtures.gd")
const Tracks := preload("../track/fixtures.gd")
const WALKER := preload("res://addons/worldloom/extras/walker.tscn")

const WEST := Vector3(48, 5, 20)
const EAST := Vector3(80, 5, 20)

var terrain: TerrainGenerator
var road: TerrainRoad


func set_up():
	terrain = Terrains.meadow(Vector2i(128, 128))
	_lay(TerrainRiver.new(), Vector3(64, 0, -400), Vector3(64, 0, 500))
	road = _lay(TerrainRoad.new(), Vector3(30, 0, 100), Vector3(98, 0, 100))
	add_child(terrain)


func tear_down():
	Tracks.hurry(1)


func test_a_body_that_only_follows_the_points_crosses_by_the_bridge():
	var trees := TerrainScatterRule.new()
	trees.spacing = 6.0
	terrain.vegetation = [trees]
	var wall: TerrainRow = _lay(TerrainRow.new(), Vector3(25, 0, 50), Vector3(63, 0, 50))
	wall.kind = TerrainRow.KIND_WALL
	var house := BuildingGenerator.new()
	house.apply_preset("cottage")
	house.position = Vector3(80, 5, 60)
	terrain.add_child(house)
	terrain.generate_now()
	house.generate_now()
	check(terrain.get_instances(Rect2(0, 0, 128, 128)).size() > 50)
	var ends := [WEST, EAST].map(func(it): return terrain.get_spawn_point(Vector2(it.x, it.z)))
	var route := terrain.find_route(ends[0], ends[1])
	var body: CharacterBody3D = WALKER.instantiate()
	body.position = ends[0] + Vector3.UP * 0.1
	add_child(body)
	body.set_physics_process(false)
	Tracks.hurry(10)
	var next := 0
	var trail := []
	while next < route.size() and trail.size() < 6000:
		await get_tree().physics_frame
		var way := (route[next] - body.position) * Vector3(1, 0, 1)
		next += int(way.length() < 0.15)
		body.velocity = way.normalized() * 6.0 + Vector3.DOWN * 2.0
		body.move_and_slide()
		trail.append(body.position)
	check_near(body.position, ends[1], 0.3)
	_check_crossed(trail)


func test_the_walker_follows_a_route_beyond_its_meshes_and_through_shifts():
	var streamer := Terrains.stream(terrain, 40.0)
	var navigation := TerrainNavigation.new()
	navigation.distance = 24.0
	terrain.add_child(navigation)
	Paths.make_prompt(self)
	var walker: CharacterBody3D = WALKER.instantiate()
	walker.streamer = streamer
	walker.speed = 6.0
	walker.position = WEST + Vector3.UP * 0.1
	add_child(walker)
	var origin := WorldloomOrigin.new()
	origin.target = walker
	origin.threshold = 32.0
	origin.step = 16
	add_child(origin)
	var arrivals := Terrains.record(walker.arrived)
	var shifts := Terrains.record(origin.shifted)
	walker.follow_route(terrain, terrain.find_route(WEST, EAST))
	Tracks.hurry(3)
	var trail := []
	while arrivals.is_empty() and trail.size() < 20_000:
		await get_tree().physics_frame
		trail.append(terrain.to_local(walker.position))
	check_near(trail[-1], EAST, 1.2)
	check(shifts.size() >= 3)
	_check_crossed(trail)


func test_the_node_and_its_sampler_answer_alike_on_any_thread():
	var ask := func(world):
		return [
			world.find_route(WEST, EAST),
			world.get_nearest_road(WEST),
			world.get_water_height(64, 20),
			world.get_water_flow(64, 20),
			world.get_spawn_point(),
		]
	var thread := Thread.new()
	thread.start(ask.bind(terrain.get_sampler()))
	var answers: Array = ask.call(terrain)
	check_eq(thread.wait_to_finish(), answers)
	check_near(answers[1].position, Vector3(48, 5, 100), 1.0)
	check_eq([answers[1].kind, answers[1].surface, answers[1].node], [&"own", &"asphalt", road])
	check_near(answers[2], terrain.get_height(64, 20) + terrain.get_water_depth(64, 20), 1e-4)
	check(answers[3].z >= 0.5)
	check_near(answers[4], Vector3(64, 5, 64), 16.0)
	check_eq(
		[terrain.get_water_height(20, 20), terrain.get_water_flow(20, 20)], [-INF, Vector3.ZERO]
	)
	check(terrain.get_nearest_road(Vector3(64, 0, 90)).is_bridge)
	road.free()
	check(terrain.find_route(WEST, EAST).is_empty() and terrain.get_nearest_road(WEST).is_empty())


func test_a_town_has_streets_and_room_to_start_in():
	var village := Towns.village()
	village.position.y = 100.0
	add_child(village)
	village.generate_now()
	await physics_frames(2)
	for house in village.get_settlement_buildings(Towns.HOME):
		var street := village.get_nearest_road(house.entrances[0])
		check(
			street.kind in [&"street", &"highway"] and street.width > 2.0 and street.distance > 1.0
		)
		check(village.get_nearest_road(house.entrances[0], 9.0, 0.0).distance < 0.1)
		var feet := village.get_spawn_point(Vector2(house.position.x, house.position.z))
		var query := PhysicsShapeQueryParameters3D.new()
		query.shape = Bodies.cube(2.0)
		query.transform.origin = village.to_global(feet + Vector3.UP * 1.6)
		check_eq(village.get_world_3d().direct_space_state.intersect_shape(query), [])
		var roof := Terrains.ray_down(village, village.to_global(feet + Vector3(0.1, 0, 0.2)))
		check_eq(village.describe_hit(roof).kind, &"ground")
		check(village.find_route(house.position, feet).size() >= 2)


func test_bad_arguments_are_refused_by_name():
	for trial in [
		["from: must lie within", "find_route", [Vector3.INF, EAST]],
		["to: must be within 16384 m", "find_route", [WEST, Vector3(1e6, 0, 0)]],
		["off_road_cost: must be from 1", "find_route", [WEST, EAST, 0.5]],
		["max_slope: must be from 1", "find_route", [WEST, EAST, 2.0, NAN]],
		["max_water_depth: must be from 0", "find_route", [WEST, EAST, 2.0, 30.0, -1.0]],
		["radius: must be from 0 to 8", "find_route", [WEST, EAST, 2.0, 30.0, 0.0, 9.0]],
		["max_distance: must be from 0 to 8192", "get_nearest_road", [WEST, INF]],
		["position: must lie within", "get_nearest_road", [Vector3(NAN, 0, 0)]],
	]:
		expect_error(trial[0])
		check(terrain.callv(trial[1], trial[2]).is_empty())
	expect_error("near: must lie within")
	check_eq(terrain.get_spawn_point(Vector2(NAN, 0)), Vector3.INF)
	check_eq(terrain.get_water_height(NAN, INF), -INF)


func _check_crossed(trail: Array):
	check(trail.all(func(at): return terrain.get_water_depth_at(at) <= 0.5), "it stayed dry")
	check(trail.any(func(at): return at.distance_to(Vector3(64, 6.5, 100)) < 4.0), "on the bridge")


func _lay(path: Path3D, from: Vector3, to: Vector3) -> Path3D:
	path.curve = Curve3D.new()
	path.curve.add_point(from)
	path.curve.add_point(to)
	terrain.add_child(path)
	return path
