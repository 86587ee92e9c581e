extends "res://tests/harness/test_case.gd"
## Person-sized bodies walk from the street to upstairs bedrooms.
# physics: godot, jolt
# timeout: 300

const Paths := preload("paths.gd")
const Terrains := preload("../terrain/fixtures.gd")
const Towns := preload("../settlement/fixtures.gd")
const Tracks := preload("../track/fixtures.gd")
const Walking := preload("walking.gd")

var terrain: TerrainGenerator
var streamer: ChunkStreamer
var navigation := TerrainNavigation.new()


func tear_down():
	Tracks.hurry(1)


func test_the_walker_and_the_manuals_script_get_upstairs_in_a_town():
	terrain = Towns.village()
	terrain.settlement_settings.styles[0].design_count = 6
	var trips := Walking.trips(terrain, Towns.HOME).slice(0, 8)
	check_eq(trips.size(), 8)
	await _open(trips.map(func(trip): return trip.start))
	var walkers := trips.map(func(trip): return Walking.walker(terrain, streamer, trip))
	check_eq(await Walking.stragglers(walkers, 40.0), [], "the walker, through shut doors")
	var recipe := Walking.recipe(FileAccess.get_file_as_string("res://manual/docs/navigation.md"))
	var own := trips.map(func(trip): return Walking.own(recipe, streamer, trip))
	check_eq(await Walking.stragglers(own, 40.0), [], "the manual's script")


func test_the_walker_opens_its_way_to_every_bedroom_on_the_third_floor_of_a_block():
	terrain = Terrains.bare()
	terrain.layers = []
	var building := BuildingGenerator.new()
	building.apply_preset("panel_block")
	building.floor_count = 3
	building.doors_open = false
	building.position = Vector3(40, 0, 40)
	building.rotation_degrees.y = 17.0
	terrain.add_child(building)
	var sections: Array = building.get_plan().sections
	var trips := []
	for room in building.get_rooms("bedroom").filter(func(it): return it.floor == 2):
		var section: Dictionary = sections[room.section]
		var start: Vector3 = section.entrance - section.entrance_direction * 3.0 + Vector3.UP * 0.3
		trips.append({start = building.transform * start, goal = building.transform * room.center})
	check(trips.size() >= 9)
	await _open(trips.map(func(trip): return trip.start))
	var walkers := trips.map(func(trip): return Walking.walker(terrain, streamer, trip))
	check_eq(await Walking.stragglers(walkers, 60.0), [])


func test_the_walker_crosses_hills_beyond_what_is_baked_and_says_when_it_is_there():
	terrain = Terrains.bare()
	terrain.layers[0].height = 14.0
	terrain.layers[0].scale = Vector2(90, 90)
	navigation.cell_size = 0.25
	var start := Terrains.on_ground(terrain, 5, 5) + Vector3.UP * 0.3
	await _open([start])
	var goal := Terrains.on_ground(terrain, 110, 40)
	var walker := Walking.walker(terrain, streamer, {start = start, goal = goal})
	var arrivals := Terrains.record(walker.arrived)
	await wait_until(func(): return not walker.is_walking(), 100.0)
	check_near(walker.position, goal, 0.7)
	check_eq(arrivals.size(), 1)


func test_navigation_under_the_wrong_parent_says_so():
	expect_error("Make it a child of a TerrainGenerator")
	add_child(navigation)


func _open(places: Array):
	streamer = Terrains.stream(terrain, 40.0)
	navigation.distance = 20.0
	terrain.add_child(navigation)
	add_child(terrain)
	Paths.make_prompt(self)
	for place in places:
		var viewer := Node3D.new()
		viewer.position = place
		add_child(viewer)
		streamer.add_viewer(viewer, false)
	terrain.generate_now()
	await frames(2)
	await wait_until(func(): return streamer.is_idle() and navigation.is_idle(), 200.0)
	await physics_frames(10)
	Tracks.hurry(6)
