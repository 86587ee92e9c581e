extends SceneTree
## What a game waits for: maps, a prepared area and a frozen town.

const Measure := preload("measure.gd")
const Town := preload("town.gd")

var camera := Camera3D.new()


func _initialize():
	await Measure.start_at_60_fps(self, camera)
	Measure.header(["Case", "Result"])
	await _freeze()
	for map in [["alpine", 8192, 512], ["inhabited", 8192, 512], ["alpine", 65_536, 256]]:
		var terrain := _terrain(map[0])
		var start := Measure.seconds()
		terrain.get_map_image(Rect2(0, 0, map[1], map[1]), Vector2i(map[2], map[2]))
		Measure.row(
			["A map of `%s`, %d m in %d pixels" % map, "%.2f s" % (Measure.seconds() - start)]
		)
		terrain.free()
	for is_prepared in [false, true]:
		await _list_towns(is_prepared)
	quit()


func _list_towns(is_prepared: bool):
	var terrain := _terrain("inhabited")
	var area := Rect2(9000, 9000, 4000, 4000)
	if is_prepared:
		root.add_child(terrain)
		terrain.cancel_generation()
		terrain.prepare(area)
		await terrain.prepared
	var start := Measure.seconds()
	terrain.get_settlements(area)
	var label := "Listing the towns of 4 × 4 km" + (", once prepared" if is_prepared else "")
	Measure.row([label, "%.1f ms" % (1000.0 * (Measure.seconds() - start))])
	terrain.queue_free()


func _freeze():
	var terrain := _terrain("inhabited")
	var streamer := ChunkStreamer.new()
	streamer.view_distance = 600.0
	terrain.add_child(streamer)
	root.add_child(terrain)
	var town := Town.largest(terrain)
	camera.position = town.position + Vector3.UP * 2.0
	await _settle(streamer)
	var usual: Array = await Measure.fly(streamer, 120, func(_frame): pass)
	Measure.row(["A whole frame in a generated town", usual[1]])
	var before := Measure.memory_mb()
	var start := Measure.seconds()
	var frozen := terrain.freeze_settlement(town.id)
	Measure.row(["Freezing %d buildings" % town.building_count, _since(start)])
	Measure.row(["The longest frame after that", "%.0f ms" % await _settle(streamer)])
	Measure.row(["The memory that it adds", "%.0f MB" % (Measure.memory_mb() - before)])
	start = Measure.seconds()
	for index in 1000:
		terrain.get_height(town.position.x + index * 0.1, town.position.z)
	Measure.row(["1,000 calls of `get_height` there", _since(start)])
	for place in ["in it", "20 km away"]:
		await _settle(streamer)
		var spreads: Array = await Measure.fly(streamer, 120, func(_frame): pass)
		var count := frozen.find_children("*", "", true, false).size()
		Measure.row(["Its nodes and a whole frame, " + place, "%d; %s" % [count, spreads[1]]])
		camera.position.x += 20_000.0
	terrain.free()


## Returns the longest frame in milliseconds.
func _settle(streamer: ChunkStreamer) -> float:
	var longest := 0.0
	var frames := 0
	while frames % 30 != 29 or not streamer.is_idle():
		var start := Measure.seconds()
		await process_frame
		longest = maxf(longest, Measure.seconds() - start)
		frames += 1
	return 1000.0 * longest


func _terrain(preset: String) -> TerrainGenerator:
	var terrain := TerrainGenerator.new()
	terrain.apply_preset(preset)
	return terrain


func _since(start: float) -> String:
	return "%.1f ms" % (1000.0 * (Measure.seconds() - start))
