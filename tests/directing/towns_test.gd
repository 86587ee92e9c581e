extends "res://tests/harness/test_case.gd"

const Placed := preload("fixtures.gd")
const Terrains := preload("../terrain/fixtures.gd")

const AROUND := Rect2(-1000, -1000, 2600, 2600)

var terrain := Terrains.meadow(Vector2i(64, 64))


func set_up():
	add_child(terrain)


func test_a_town_needs_no_settings_and_streams_and_goes_with_its_node():
	var town := Placed.town(terrain, Vector2(5000, 0))
	town.town_name = "Here"
	var found := terrain.get_settlements(Rect2(-1e6, -1e6, 2e6, 2e6))
	check_eq(found.map(func(it): return [it.name, it.position]), [["Here", Vector3(5000, 5, 0)]])
	var house := terrain.get_settlement_buildings(found[0].id)[0]
	check_eq(terrain.get_building_at(house.position).id, house.id)
	var streamer := Terrains.stream(terrain, 64.0)
	var body := Placed.body(terrain, house.entrances[0])
	streamer.add_viewer(body, false)
	terrain.generate_now()
	await physics_frames(2)
	check(streamer.is_ready_at(house.position))
	check_eq(
		terrain.describe_hit(Terrains.ray_down(terrain, house.position)).get("building"), house.id
	)
	town.free()
	terrain.generate_now()
	await physics_frames(2)
	check_eq(terrain.describe_hit(Terrains.ray_down(terrain, house.position)).kind, &"ground")
	check_eq(terrain.get_surface(5000, 0), &"grass")


func test_it_has_the_style_that_it_names_and_can_be_frozen():
	var town := Placed.town(terrain, Vector2.ZERO)
	town.styles = ["cottage"]
	town.street_paving = TerrainTown.PAVING_TRACK
	var id: Vector2i = terrain.get_settlements(AROUND)[0].id
	var houses := terrain.get_settlement_buildings(id)
	check(houses.size() > 8 and houses.all(func(it): return it.style == &"cottage"))
	var street: Vector3 = terrain.get_settlement_roads(id)[0].points[12]
	check_eq(terrain.get_surface(street.x, street.z), &"track")
	check(terrain.freeze_settlement(id) != null)
	check(terrain.get_settlements(AROUND)[0].frozen)
	check_eq(terrain.get_building_at(houses[0].position).id, houses[0].id)
	check_eq(terrain.get_surface(street.x, street.z), &"track")


func test_it_builds_a_road_to_one_that_passes_by():
	var town := Placed.town(terrain, Vector2.ZERO)
	Placed.lay(terrain, TerrainRoad.new(), [Vector2(300, -900), Vector2(300, 900)])
	var is_joined := func():
		return range(-400, 400, 2).any(func(z): return terrain.get_surface(220, z) == &"asphalt")
	check(is_joined.call())
	town.joins_roads = false
	check(not is_joined.call())


func test_generated_towns_have_names_and_give_way_to_placed_ones_and_to_zones():
	terrain.settlement_settings = TerrainSettlementSettings.new()
	terrain.settlement_settings.max_radius = 110.0
	var before := terrain.get_settlements(AROUND)
	check(before.all(func(it): return it.name.length() > 4) and before[0].name != before[1].name)
	var place: Vector3 = before[0].position
	var zone := TerrainZone.new()
	for node in [TerrainTown.new(), zone]:
		node.position = place
		terrain.add_child(node)
		var near := terrain.get_settlements(AROUND).filter(
			func(it): return it.position.distance_to(place) < 200.0
		)
		check_eq(near.size(), 0 if node == zone else 1)
		node.free()
	check_eq(terrain.get_settlements(AROUND), before)
	terrain.settlement_settings.name_starts = ["Ur"]
	terrain.settlement_settings.name_ends = []
	check_eq(terrain.get_settlements(AROUND)[0].name, "Ur")
	Terrains.stream(terrain, 32.0)
	check_eq(terrain.find_nearest("town", place + Vector3.ONE * 50.0), place)
