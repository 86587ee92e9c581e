extends "case.gd"

const Towns := preload("../settlement/fixtures.gd")
const TOWN := Rect2(0, 0, 512, 512)


func test_the_rooms_of_a_town_are_filled_while_they_are_there_frozen_or_not():
	var terrain := _village()
	var loaded := []
	terrain.interior_loaded.connect(func(building): loaded.append(building))
	terrain.interior_unloading.connect(func(building): loaded.erase(building))
	await _visit(terrain, Vector3(9000, 0, 0), true)
	var house: Dictionary = terrain.get_settlement_buildings(Towns.HOME)[0]
	var listed := terrain.get_spawns(TOWN).filter(func(it): return it.building == house.id)
	var rooms: Array = terrain.get_building_plan(house.id).rooms
	check(not listed.is_empty() and listed.all(func(it): return rooms[it.room].type == "bedroom"))
	terrain.set_object_state(listed[0].id, {"asleep": true})
	for is_frozen in [false, true]:
		if is_frozen:
			terrain.freeze_settlement(Towns.HOME)
		await _go_to(house.entrances[0])
		await wait_until(func(): return listed.all(_is_live), 30.0)
		check(house.id in loaded)
		for object in listed:
			var node := terrain.get_object_node(object.id)
			check_near(node.ground_when_ready.get("position"), object.position, 0.03)
		check_eq(terrain.get_object_node(listed[0].id).state_when_ready, {"asleep": true})
		await _go_to(house.position + house.facing * 45.0)
		await wait_until(func(): return not (listed.any(_is_live) or house.id in loaded), 30.0)


func test_doors_are_saved_and_have_states_in_generated_frozen_and_own_buildings():
	var terrain := _village()
	var own := _own_building(terrain)
	add_child(terrain)
	var house: Dictionary = terrain.get_settlement_buildings(Towns.HOME)[0]
	var door: int = terrain.find_door(house.entrances[0], 5.0).door
	var id := terrain.get_door_id(house.id, door)
	terrain.set_door_open(house.id, door, true)
	own.set_door_open(0, false)
	check_eq(terrain.set_object_state(id, {"locked": false}), OK)
	check_eq([terrain.get_object(id).building, terrain.get_object(id).door], [house.id, door])
	check_eq(terrain.remove_object(id), ERR_INVALID_PARAMETER)
	terrain.save_world(scratch_path("save"))
	for is_frozen in [false, true]:
		terrain.free()
		terrain = _village()
		own = _own_building(terrain)
		add_child(terrain)
		if is_frozen:
			terrain.freeze_settlement(Towns.HOME)
		check(not terrain.is_door_open(house.id, door) and own.is_door_open(0))
		check_eq(terrain.load_edits(scratch_path("save")), OK)
		check(terrain.is_door_open(house.id, door))
		await frames(2)
		check(not own.is_door_open(0))
		check(not is_frozen or terrain.get_building_at(house.position).node.is_door_open(door))
		check_eq(terrain.get_object_state(terrain.get_door_id(house.id, door)), {"locked": false})
		terrain.clear_edits()
		await frames(2)
		check(not terrain.is_door_open(house.id, door) and own.is_door_open(0))


func test_a_building_alone_fills_its_rooms_and_gives_their_data_to_save():
	var building := BuildingGenerator.new()
	building.apply_preset("cottage")
	building.spawns = [_bed()]
	var loads := Terrains.record(building.interior_loaded)
	add_child(building)
	check_eq(building.generate_now(), OK)
	var listed := building.get_spawns(AABB(-Vector3.ONE * 100, Vector3.ONE * 200))
	check_eq([loads.size(), listed.size()], [1, building.get_rooms("bedroom").size()])
	check_eq(Fixtures.live_ids(building), Fixtures.ids(listed))
	building.set_object_state(listed[0].id, {"made": true})
	var data := building.get_object_data()
	building.remove_object(listed[0].id)
	check_eq(building.set_object_data(data.slice(1)), ERR_INVALID_DATA)
	check_eq(building.set_object_data(data), OK)
	building.generate_now()
	check_eq(building.get_object_node(listed[0].id).state_when_ready, {"made": true})


func _is_live(object: Dictionary) -> bool:
	return world.get_object_node(object.id) != null


func _bed() -> BuildingSpawnRule:
	var rule := BuildingSpawnRule.new()
	rule.scene = Fixtures.THING
	rule.room_types = ["bedroom"]
	return rule


func _village() -> TerrainGenerator:
	var terrain := Towns.village()
	terrain.room_spawns = [_bed()]
	return terrain


func _own_building(terrain: TerrainGenerator) -> BuildingGenerator:
	var building := BuildingGenerator.new()
	building.apply_preset("cottage")
	building.position = Vector3(20, 5, 20)
	terrain.add_child(building)
	return building
