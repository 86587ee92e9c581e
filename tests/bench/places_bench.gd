extends SceneTree
## How long routes, roads, water and spawn points take, on new land and on cached land.

const Measure := preload("measure.gd")

const TRIALS := 6


func _initialize():
	Measure.header(["Routes", "Found", "New land: median, p99, worst", "Again"])
	for trial in [["inhabited", 500], ["inhabited", 2000], ["inhabited", 8000], ["alpine", 2000]]:
		_routes(trial[0], trial[1])
	var terrain := _terrain("inhabited")
	Measure.header(["In `inhabited`, cached: median, p99, worst", "A call"])
	var queries := {
		get_spawn_point = func(at): terrain.get_spawn_point(Vector2(at.x, at.z)),
		get_nearest_road = terrain.get_nearest_road,
		get_water_height = func(at): terrain.get_water_height(at.x, at.z),
	}
	for query in queries:
		var places := range(100).map(func(i): return Vector3(i % 10, 0, i / 10) * 97.0)
		places.map(queries[query])
		var times := places.map(func(at): return _time(queries[query].bind(at)))
		Measure.row(["`%s`" % query, Measure.spread(times)])
	terrain.free()
	quit()


func _terrain(preset: String) -> TerrainGenerator:
	var terrain := TerrainGenerator.new()
	terrain.apply_preset(preset)
	terrain.seed = 731904
	terrain.add_child(ChunkStreamer.new())
	return terrain


func _routes(preset: String, distance: float):
	var terrain := _terrain(preset)
	var times := [[], []]
	var found := []
	for index in TRIALS:
		var near := Vector2(index * 40_000.0, 0)
		var from := terrain.get_spawn_point(near)
		var to := terrain.get_spawn_point(near + Vector2.from_angle(index) * distance)
		for turn in 2:
			times[turn].append(_time(func(): found.append(terrain.find_route(from, to))))
	var count := found.filter(func(route): return not route.is_empty()).size() / 2
	var title := "`%s`, %d m" % [preset, distance]
	Measure.row([title, "%d of %d" % [count, TRIALS]] + times.map(Measure.spread))
	terrain.free()


func _time(work: Callable) -> float:
	var start := Measure.seconds()
	work.call()
	return (Measure.seconds() - start) * 1e3
