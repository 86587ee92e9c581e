extends SceneTree
## How many characters get from the street to an upstairs bedroom in the towns of `inhabited`.

const Measure := preload("measure.gd")
const Tracks := preload("../track/fixtures.gd")
const Walking := preload("../navigation/walking.gd")

const HOUSES := 100
const AT_ONCE := 25

var terrain := TerrainGenerator.new()
var streamer := ChunkStreamer.new()
var navigation := TerrainNavigation.new()


func _initialize():
	await process_frame
	terrain.apply_preset("inhabited")
	terrain.seed = 731904
	navigation.distance = 24.0
	terrain.add_child(streamer)
	terrain.add_child(navigation)
	root.add_child(terrain)
	var trips := []
	for town in terrain.get_settlements(Rect2(-1500, -1500, 3000, 3000)):
		trips.append_array(Walking.trips(terrain, town.id).slice(0, 2 * AT_ONCE))
	var recipe := Walking.recipe(FileAccess.get_file_as_string("res://manual/docs/navigation.md"))
	var lost := [[], []]
	for first in range(0, HOUSES, AT_ONCE):
		var some := trips.slice(first, first + AT_ONCE)
		var viewers := await _bake_around(some)
		var walkers := some.map(func(trip): return Walking.walker(root, streamer, trip))
		lost[0].append_array(await Walking.stragglers(walkers, 40.0))
		var own := some.map(func(trip): return Walking.own(recipe, streamer, trip))
		lost[1].append_array(await Walking.stragglers(own, 40.0))
		for viewer in viewers:
			viewer.free()
	Measure.header(["From the street to an upstairs bedroom", "Arrived"])
	Measure.row(["The walker scene", "%d of %d" % [HOUSES - lost[0].size(), HOUSES]])
	Measure.row(["The manual's script", "%d of %d" % [HOUSES - lost[1].size(), HOUSES]])
	for straggler in lost[0] + lost[1]:
		print("Stuck at %s: %s" % [straggler[1], straggler[0]])
	quit()


func _bake_around(trips: Array) -> Array:
	Tracks.hurry(1)
	var viewers := []
	for trip in trips:
		viewers.append(Node3D.new())
		viewers[-1].position = trip.start
		root.add_child(viewers[-1])
		streamer.add_viewer(viewers[-1], false)
	var calm_frames := 0
	while calm_frames < 30:
		await physics_frame
		calm_frames = calm_frames + 1 if streamer.is_idle() and navigation.is_idle() else 0
	Tracks.hurry(6)
	return viewers
