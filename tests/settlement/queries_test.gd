extends "res://tests/harness/test_case.gd"

const Fixtures := preload("fixtures.gd")
const Terrains := preload("../terrain/fixtures.gd")

var terrain: TerrainGenerator


func set_up():
	terrain = Fixtures.village()


func tear_down():
	terrain.free()


func test_there_are_none_by_default():
	terrain.apply_preset("default")
	check_eq(terrain.get_settlements(Rect2(-3000, -3000, 6000, 6000)).size(), 0)


func test_the_preset_has_a_town_near_the_origin_whose_doors_meet_the_ground():
	terrain.apply_preset("inhabited")
	var towns := terrain.get_settlements(Rect2(-200, -200, 1040, 1040))
	if not check_eq(towns.size(), 1):
		return
	var buildings := terrain.get_settlement_buildings(towns[0].id)
	check(buildings.size() > 100 and buildings.size() == towns[0].building_count)
	for building in buildings:
		for place in [building.position] + Array(building.entrances):
			check_near(terrain.get_height(place.x, place.z), place.y, 0.2, str(building.id))
			check_eq(terrain.get_water_depth(place.x, place.z), 0.0)


func test_buildings_can_be_found_with_their_plans():
	for building in terrain.get_settlement_buildings(Fixtures.HOME):
		check_eq(terrain.get_building_at(building.position).id, building.id)
		var plan := terrain.get_building_plan(building.id)
		check_near(building.transform * plan.sections[0].entrance, building.entrances[0], 0.001)
		check_eq(plan.highest_floor, building.floor_count - 1)
	var square: Vector3 = Fixtures.home_of(terrain).position
	check(terrain.get_building_at(square).is_empty())
	var road: Dictionary = terrain.get_settlement_roads(Fixtures.HOME)[0]
	check_eq(road.kind, "highway")
	check_eq(terrain.get_surface(road.points[-9].x, road.points[-9].z), "asphalt")


func test_a_rule_can_keep_to_the_gardens_or_out_of_them():
	var square: Vector3 = Fixtures.home_of(terrain).position
	var area := Rect2(square.x, square.z, 0, 0).grow(120)
	terrain.vegetation = [TerrainScatterRule.new()]
	var anywhere := terrain.get_instances(area).size()
	terrain.vegetation[0].settlements = TerrainScatterRule.SETTLEMENTS_INSIDE
	var inside := terrain.get_instances(area)
	check(inside and inside.all(func(tree): return tree.position.distance_to(square) < 77))
	terrain.vegetation[0].settlements = TerrainScatterRule.SETTLEMENTS_OUTSIDE
	check_eq(terrain.get_instances(area).size(), anywhere - inside.size())


func test_bad_questions_get_their_cause():
	expect_error("may cover at most 1024 settlements")
	check_eq(terrain.get_settlements(Rect2(0, 0, 1e6, 1e6)).size(), 0)
	expect_error("area: must lie within")
	check_eq(terrain.get_settlements(Rect2(NAN, 0, 1, 1)).size(), 0)
	expect_error("there is no settlement")
	check_eq(terrain.freeze_settlement(Vector2i.MAX), null)
	expect_error("there is no building")
	check(terrain.get_building_plan(Vector3i(0, 0, -1)).is_empty())
	check_eq(terrain.set_door_open(Vector3i.ZERO, 999, true), ERR_DOES_NOT_EXIST)
	check(terrain.find_door(Vector3.INF).is_empty())


func test_a_map_shows_roads_and_water():
	terrain.apply_preset("inhabited")
	var town := terrain.get_settlements(Rect2(-200, -200, 1040, 1040))[0]
	var area := Rect2(
		Vector2(town.position.x, town.position.z) - Vector2(400, 400), Vector2(800, 800)
	)
	var map := terrain.get_map_image(area, Vector2i(200, 200))
	check(map.get_pixel(100, 100).v < 0.35, "the square is paved")
	var deep := 0
	for index in 20 * 20:
		@warning_ignore("integer_division")
		var pixel := Vector2i(index % 20, index / 20) * 10
		var place := area.position + 4.0 * Vector2(pixel) + Vector2(2, 2)
		if terrain.get_water_depth(place.x, place.y) > 1.0:
			deep += int(map.get_pixelv(pixel).b > map.get_pixelv(pixel).g)
	check(deep > 5, "%d pixels of deep water are blue" % deep)
