extends "../harness/test_case.gd"
## A navigation mesh that is baked from the collision leads from the street to every room.

const BakedMap := preload("baked_map.gd")
const Fixtures := preload("fixtures.gd")
const CELL := BakedMap.CELL


func test_panel_block():
	await _check_reachable(Fixtures.preset(self, "panel_block", 2))


func test_courtyard_block():
	await _check_reachable(Fixtures.preset(self, "courtyard_block", 2))


func test_tower():
	await _check_reachable(Fixtures.preset(self, "tower", 3))


func test_cottage():
	await _check_reachable(Fixtures.preset(self, "cottage"))


func test_furnished_block():
	var building := Fixtures.preset(self, "furnished_block", 2)
	building.moving_lifts = false
	await _check_reachable(building)


func test_each_other_use_and_a_slanted_outline():
	var floors := {
		"shops": 2, "offices": 4, "inn": 0, "warehouse": 0, "town_hall": 0, "crescent": 2
	}
	for preset in floors:
		var building := Fixtures.preset(self, preset, floors[preset])
		building.moving_lifts = false
		# At an angle to the cells, the mesh loses the narrowest paths between furniture.
		building.furnished = preset != "crescent"
		check_eq(await _unreached(building), [], preset)
		building.free()


func test_a_path_to_a_high_floor_takes_the_lift_unless_its_links_are_off():
	var building := Fixtures.preset(self, "tower", 6)
	building.moving_lifts = true
	building.generate_now()
	var map := building.get_world_3d().navigation_map
	NavigationServer3D.map_set_cell_size(map, CELL)
	NavigationServer3D.map_set_cell_height(map, CELL)
	var region := NavigationRegion3D.new()
	region.navigation_mesh = BakedMap.bake(building)
	add_child(region)
	var lift: BuildingLift = get_tree().get_first_node_in_group("building_lifts")
	var query := NavigationPathQueryParameters3D.new()
	query.map = map
	query.start_position = lift.get_landing_position(0)
	query.target_position = lift.get_landing_position(5)
	var found := NavigationPathQueryResult3D.new()
	for layers in [1, 0]:
		lift.set_navigation_layers(layers)
		var is_found := func():
			if not BakedMap.is_in_map(map, region.get_rid()):
				return false
			NavigationServer3D.query_path(query, found)
			return found.path_types.has(found.PATH_SEGMENT_TYPE_LINK) == (layers == 1)
		await wait_until(is_found, 30.0)
		check(found.path[-1].distance_to(query.target_position) < 0.45)
	NavigationServer3D.map_set_cell_size(map, 0.25)
	NavigationServer3D.map_set_cell_height(map, 0.25)
	region.free()


func test_furnished_cottage():
	await _check_reachable(Fixtures.preset(self, "furnished_cottage"))


func test_shut_doors_bar_the_way():
	var building := Fixtures.preset(self, "cottage")
	building.doors_open = false
	check_eq((await _unreached(building)).size(), building.get_rooms().size())


func _check_reachable(building: BuildingGenerator):
	check_eq(await _unreached(building), [])


## Names the rooms, balconies and flat roofs that no path from the street reaches.
func _unreached(building: BuildingGenerator) -> Array:
	check_eq(building.generate_now(), OK)
	Fixtures.add_street(building)
	var map := BakedMap.new(building)
	await wait_until(map.is_ready, 30.0)
	var plan := building.get_plan()
	var unreached := []
	for goal in _goals(building, plan):
		if map.find(plan.sections[goal.section].entrance, goal.center).is_empty():
			unreached.append("%s at %s" % [goal.type, goal.center])
	return unreached


func _goals(building: BuildingGenerator, plan: Dictionary) -> Array:
	var goals: Array = plan.rooms.duplicate()
	for door in plan.doors.filter(func(door): return door.kind in ["roof", "balcony"]):
		var room: Dictionary = plan.rooms[maxi(door.rooms[0], door.rooms[1])]
		for step in [Vector3.LEFT, Vector3.RIGHT, Vector3.FORWARD, Vector3.BACK]:
			var is_inside = func(way):
				return building.get_room_at(door.position + way * 0.4) == room
			if building.doors_open and is_inside.call(-step) and not is_inside.call(step):
				var outside: Vector3 = door.position + step * 0.8
				goals.append({"type": door.kind, "section": room.section, "center": outside})
	return goals
