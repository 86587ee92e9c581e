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
	check_eq(terrain.get_building_at(houses[0].position).id, houses[0].id)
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


func test_a_frozen_town_answers_as_it_did_and_follows_its_nodes():
	var terrain := Fixtures.village()
	add_child(terrain)
	var houses := terrain.get_settlement_buildings(Fixtures.HOME)
	var doors := houses.map(func(house): return terrain.find_door(house.entrances[0], 4.0))
	terrain.set_door_open(doors[1].building, doors[1].door, true)
	var nodes := terrain.freeze_settlement(Fixtures.HOME).get_node("Buildings").get_children()
	# An older scene has only their names to go by.
	for key in nodes[2].get_meta_list():
		nodes[2].remove_meta(key)
	nodes[3].name = "Inn"
	for index in houses.size():
		var now := terrain.get_building_at(houses[index].position)
		for key in ["id", "style", "size", "floor_count"]:
			check_eq(now[key], houses[index][key], key)
		for key in ["position", "facing"]:
			check_near(now[key], houses[index][key], 0.001, key)
		check_near(now.outline[0], houses[index].outline[0], 0.001)
		check_near(now.entrances[0], houses[index].entrances[0], 0.1)
		check_eq(now.node, nodes[index])
		var door := terrain.find_door(houses[index].entrances[0], 4.0)
		check_eq([door.building, door.door], [doors[index].building, doors[index].door])
		check_eq(terrain.is_door_open(door.building, door.door), index == 1)
	check_eq(terrain.set_door_open(doors[0].building, doors[0].door, true), OK)
	check(nodes[0].is_door_open(doors[0].door))
	var copy: Node3D = nodes[0].duplicate()
	copy.position.z += 500.0
	nodes[0].add_sibling(copy)
	var found := terrain.get_building_at(houses[0].position + Vector3.BACK * 500.0)
	check(found.node == copy and found.id != houses[0].id)
	nodes[4].free()
	check_eq(terrain.get_building_at(houses[4].position), {})


func test_a_frozen_town_streams():
	var terrain := Fixtures.village()
	var streamer := Terrains.stream(terrain, 400)
	streamer.collision_distance = 32.0
	var house: Dictionary = terrain.get_settlement_buildings(Fixtures.HOME)[0]
	var camera := Camera3D.new()
	add_child(camera)
	add_child(terrain)
	var node := terrain.freeze_settlement(Fixtures.HOME).get_node("Buildings").get_child(0)
	for stop in [[20_000, []], [300, ["Shell"]], [88, ["Exterior"]], [0, null], [20_000, []]]:
		camera.position = house.position + Vector3(stop[0], 2, 0)
		await wait_until(streamer.is_idle, 60.0)
		await frames(2)
		var names := Terrains.shown(node).map(func(it): return String(it.name))
		if stop[1] == null:
			check(names.has("Exterior") and names.has("Section0Floor0"), str(names))
		else:
			check_eq(names, stop[1])
		var bodies := node.find_children("*", "StaticBody3D", true, false)
		# The street doors' one body comes with the exterior, and the walls' only near the viewer.
		check_eq(mini(bodies.size(), 2), {88: 1, 0: 2}.get(stop[0], 0), str(stop))
	camera.position = house.position + Vector3.UP * 2
	await wait_until(streamer.is_ready_at.bind(camera.position), 60.0)
	await physics_frames(1)
	check(Terrains.ray_down(terrain, house.position).position.y > house.position.y + 4.0)
