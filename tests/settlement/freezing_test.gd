extends "res://tests/harness/test_case.gd"

const Fixtures := preload("fixtures.gd")
const Terrains := preload("../terrain/fixtures.gd")


func test_a_frozen_settlement_is_saved_as_nodes_and_is_not_doubled():
	var terrain := Fixtures.village()
	terrain.layers[0].height = 8.0
	var houses := terrain.get_settlement_buildings(Fixtures.HOME)
	var plan := terrain.get_building_plan(houses[0].id)
	var roads := terrain.get_settlement_roads(Fixtures.HOME)
	check(terrain.freeze_settlement(Fixtures.HOME) != null)
	expect_error("is frozen already")
	check_eq(terrain.freeze_settlement(Fixtures.HOME), null)
	var scene := PackedScene.new()
	scene.pack(terrain)
	terrain.free()
	check_eq(ResourceSaver.save(scene, scratch_path("town.tscn")), OK)

	terrain = load(scratch_path("town.tscn")).instantiate()
	check(Fixtures.home_of(terrain).frozen)
	check(terrain.get_building_at(houses[0].position).is_empty())
	var frozen: Node3D = terrain.get_node("Settlement")
	var nodes := frozen.get_node("Buildings").get_children()
	check_eq(nodes.size(), houses.size())
	check_eq(nodes[0].get_plan().rooms, plan.rooms)
	for index in nodes.size():
		check_near(frozen.position + nodes[index].position, houses[index].transform.origin, 0.001)
	for road in roads:
		var point: Vector3 = road.points[road.points.size() / 2]
		check_near(terrain.get_height(point.x, point.z), point.y, 0.15, road.kind)
	terrain.free()


func test_deleting_the_node_brings_the_settlement_back():
	var terrain := Fixtures.village()
	var streamer := Terrains.stream(terrain, 100)
	var camera := Camera3D.new()
	camera.position = Fixtures.home_of(terrain).position
	add_child(camera)
	add_child(terrain)
	var shown := func():
		terrain.generate_now()
		return streamer.get_stats().buildings
	var before: int = shown.call()
	var frozen := terrain.freeze_settlement(Fixtures.HOME)
	frozen.get_node("Buildings").free()
	check(before > 5)
	check_eq(shown.call(), 0)
	frozen.free()
	check_eq(shown.call(), before)
