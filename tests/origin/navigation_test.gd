extends "origin_case.gd"
## Paths 1,000 km out, and through shifts. The map updates in the background, as in a game.
# timeout: 300

const Paths := preload("../navigation/paths.gd")
const Towns := preload("../settlement/fixtures.gd")
const Walking := preload("../navigation/walking.gd")

var navigation := TerrainNavigation.new()


func test_a_walker_keeps_to_its_way_through_shifts():
	var terrain: TerrainGenerator = open(plain())
	terrain.transform = ASKEW
	# Its tiles are measured from four different points.
	origin.teleport(player, world_of(ASKEW, 1_001_472, 5, -1_001_472))
	await _bake(terrain)
	var trip := {start = player.position + Vector3(-15, 0.1, -9)}
	trip.goal = player.position + Vector3(15, 0, 9)
	var walker := Walking.walker(self, streamer, trip)
	var goal := origin.to_world(trip.goal)
	var arrivals := Terrains.record(walker.arrived)
	origin.automatic = false
	var slowest := INF
	for tick in 2000:
		await get_tree().physics_frame
		if tick in [60, 200, 202, 400]:
			origin.shift_to(origin.get_offset() + Vector3i(-2048, 0, 1024))
			check(not origin.is_navigation_ready())
		var to_goal := origin.to_scene(goal) - walker.position
		if arrivals:
			break
		elif tick > 30 and to_goal.length() > 3.0:
			slowest = minf(slowest, walker.velocity.dot(to_goal.normalized()))
	check_eq(arrivals.size(), 1)
	check_near(walker.position, origin.to_scene(goal), 1.2)
	check(slowest > 1.0, "it made %s m/s towards its goal" % slowest)
	await wait_until(origin.is_navigation_ready, 20.0)
	await _bake(terrain)
	var back := player.position + Vector3(-15, 0, -9)
	check_near(Paths.find(self, walker.position, back)[-1], back, 0.5)


func test_walkers_get_upstairs_in_a_far_town():
	var terrain: TerrainGenerator = open(Towns.village())
	var town: Dictionary = terrain.get_settlements(Rect2(FAR.x, FAR.z, 2000, 2000))[0]
	var trips := Walking.trips(terrain, town.id).slice(0, 4)
	origin.teleport(player, trips[0].start)
	for trip in trips:
		trip.start = origin.to_scene(trip.start)
		trip.goal = origin.to_scene(trip.goal)
		var viewer := Marker3D.new()
		viewer.position = trip.start
		add_child(viewer)
		streamer.add_viewer(viewer, false)
	navigation.distance = 24.0
	await _bake(terrain)
	var walkers := trips.map(func(trip): return Walking.walker(self, streamer, trip))
	check_eq(walkers.size(), 4)
	Tracks.hurry(6)
	check_eq(await Walking.stragglers(walkers, 40.0), [])


func _bake(terrain: TerrainGenerator):
	if navigation.get_parent() == null:
		terrain.add_child(navigation)
	terrain.generate_now()
	await wait_until(navigation.is_idle, 200.0)
	var calm := 0
	while calm < 40:
		var before := NavigationServer3D.map_get_iteration_id(Paths.map_of(self))
		await get_tree().physics_frame
		calm = (
			calm + 1 if NavigationServer3D.map_get_iteration_id(Paths.map_of(self)) == before else 0
		)
