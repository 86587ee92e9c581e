extends "res://tests/harness/test_case.gd"

const Placed := preload("fixtures.gd")
const Terrains := preload("../terrain/fixtures.gd")

var terrain := Terrains.meadow(Vector2i(64, 64))


func set_up():
	add_child(terrain)


func test_a_body_walks_a_routed_road_up_to_a_mountain_pad():
	var road := _mountain_road()
	check(road.get_bridge_height() > 30.0, "the straight way is a viaduct")
	road.find_route = true
	check(road.get_bridge_height() < 10.0, str(road.get_bridge_height()))
	var route := road.get_route()
	for index in range(1, route.size()):
		var leg := route[index] - route[index - 1]
		check(absf(leg.y) / leg.slide(Vector3.UP).length() < tan(deg_to_rad(7.1)))
	var body := Placed.body(terrain, route[0] + Vector3.UP)
	Terrains.stream(terrain, 32.0).add_viewer(body, false)
	for index in range(0, route.size(), 2):
		if index % 20 == 0:
			terrain.generate_now()
		await get_tree().physics_frame
		for step in 4:
			var way := (route[index] - body.position).slide(Vector3.UP).limit_length(1.5)
			body.velocity = way / get_physics_process_delta_time() + Vector3.DOWN * 5.0
			body.move_and_slide()
		if not check_near(body.position, route[index], 1.2, "point %d" % index):
			break
	check_near(body.position.y, terrain.get_node("Pad").position.y, 1.0)


func test_it_goes_round_a_lake_and_a_pad_and_meets_another_road_on_the_level():
	var lake := TerrainLake.new()
	lake.position = Vector3(200, 4.2, 0)
	terrain.add_child(lake)
	var pad := TerrainPad.new()
	pad.size = Vector2(50, 50)
	pad.position = Vector3(400, 5, 0)
	terrain.add_child(pad)
	check_near(terrain.get_water_depth(200, 0), lake.depth, 0.1)
	var other: TerrainRoad = Placed.lay(
		terrain, TerrainRoad.new(), [Vector2(600, -300), Vector2(600, 300)]
	)
	other.follow_ground = false
	other.position.y = 8.0
	var road: TerrainRoad = Placed.lay(terrain, TerrainRoad.new(), [Vector2.ZERO, Vector2(600, 0)])
	road.find_route = true
	for point in road.get_route():
		check(point.distance_to(lake.position) > 35.0 and point.distance_to(pad.position) > 30.0)
	check_near(road.get_route()[-1], Vector3(600, 8, 0), 0.05)


func test_a_road_of_no_length_or_too_many_points_does_no_harm():
	var road: TerrainRoad = Placed.lay(terrain, TerrainRoad.new(), [Vector2.ONE, Vector2.ONE])
	road.find_route = true
	check_near(terrain.get_height(1, 1), 5.0, 0.01)
	expect_error("at most 128 points")
	for index in 128:
		road.curve.add_point(Vector3(index * 9, 0, 0))
	check(road.get_route().size() < 3)


func _mountain_road() -> TerrainRoad:
	terrain.add_child(TerrainStamp.new())
	var pad := TerrainPad.new()
	pad.name = "Pad"
	pad.position = Terrains.on_ground(terrain, 110, 0)
	terrain.add_child(pad)
	return Placed.lay(terrain, TerrainRoad.new(), [Vector2(520, 0), Vector2(110, 0)])
