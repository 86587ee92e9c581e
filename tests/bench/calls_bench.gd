extends SceneTree
## What one call from a script costs: queries, properties, and an edit among many others.

const Measure := preload("measure.gd")
const CALLS := 20_000


func _initialize():
	await process_frame
	Measure.header(["One call, best of 5 runs", "Time"])
	_time_terrain()
	_time_blocks()
	for cells in [5_000, 40_000]:
		await _time_sculpting(cells)
	quit()


func _time_terrain():
	var terrain := _bare_terrain()
	var layer: TerrainNoiseLayer = terrain.layers[0]
	_row("`get_height`", func(index): terrain.get_height(index, 5))
	_row("Reading a property", func(_index): return layer.height)
	_row("Setting a property", func(index): layer.base_height = index % 9)
	var sampler := terrain.get_sampler()
	_row("A sampler's `get_height`", func(index): sampler.get_height(index, 5))
	var points := PackedVector2Array(range(1000).map(func(index): return Vector2(index, 5)))
	_row(
		"A sampler's `get_heights` of 1,000 points", func(_index): sampler.get_heights(points), 100
	)
	for index in 500:
		var pad := TerrainPad.new()
		pad.position = Vector3(30_000 + index * 60, 0, 0)
		terrain.add_child(pad)
	_row("`get_height` with 500 far pads", func(index): terrain.get_height(index, 5))
	terrain.free()


func _time_blocks():
	var world := VoxelWorld.new()
	root.add_child(world)
	_row("`get_block`", func(index): world.get_block(Vector3i(index & 63, 60, index >> 8)))
	_row("`set_block`", func(index): world.set_block(Vector3i(index & 63, 99, 3), 1 + index % 3))
	world.free()


## The view holds a snapshot of the edits after each frame.
func _time_sculpting(cells: int):
	var terrain := _bare_terrain()
	for index in cells:
		terrain.sculpt(Vector3(1040 + index % 200 * 32, 0, 16 + floori(index / 200.0) * 32), 2, 1)
	terrain.generate_now()
	var times := []
	for attempt in 100:
		await process_frame
		var start := Measure.seconds()
		terrain.sculpt(Vector3(1040, 0, 16), 2, 0.01)
		times.append(Measure.seconds() - start)
	times.sort()
	Measure.row(["A small `sculpt` among %d edited cells, median" % cells, _micros(times[50])])
	terrain.free()


func _bare_terrain() -> TerrainGenerator:
	var terrain := preload("../terrain/fixtures.gd").bare(Vector2i(64, 64))
	root.add_child(terrain)
	return terrain


func _row(label: String, call_once: Callable, count := CALLS):
	var best := INF
	for attempt in 5:
		var start := Measure.seconds()
		for index in count:
			call_once.call(index)
		best = minf(best, (Measure.seconds() - start) / count)
	Measure.row([label, _micros(best)])


func _micros(seconds: float) -> String:
	return "%.2f µs" % (seconds * 1e6)
