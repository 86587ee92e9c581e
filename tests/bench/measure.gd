## What the benchmarks share.

## The process's memory in MB where the system tells it, and otherwise the engine's own.
static func memory_mb() -> float:
	var status := FileAccess.open("/proc/self/status", FileAccess.READ)
	while status != null and not status.eof_reached():
		var line := status.get_line()
		if line.begins_with("VmRSS:"):
			return line.to_int() / 1024.0
	return OS.get_static_memory_usage() / 1048576.0


## Calls `move` with each frame's number, and returns two spreads: the streamer's time by the clock,
## and the main thread's processor time for the whole frame, which leaves out a busy host.
static func fly(streamer: ChunkStreamer, frame_count: int, move: Callable) -> Array:
	var by_clock := []
	var on_processor := []
	await streamer.get_tree().process_frame
	var before := _processor_ms()
	for frame in frame_count:
		move.call(frame)
		await streamer.get_tree().process_frame
		by_clock.append(streamer.get_stats().frame_ms)
		var now := _processor_ms()
		on_processor.append(now - before)
		before = now
	return [spread(by_clock), spread(on_processor)]


static func start_at_60_fps(tree: SceneTree, camera: Camera3D):
	Engine.max_fps = 60
	OS.low_processor_usage_mode_sleep_usec = 0
	tree.root.add_child(camera)
	await tree.process_frame


static func seconds() -> float:
	return Time.get_ticks_usec() / 1e6


## The median, the 99th percentile and the worst of some times.
static func spread(milliseconds: Array) -> String:
	var sorted := milliseconds.duplicate()
	sorted.sort()
	var percentile := func(share): return sorted[ceili(share * sorted.size()) - 1]
	return "%.2f, %.2f, %.2f ms" % [0.5, 0.99, 1.0].map(percentile)


static func header(columns: Array):
	print("\n| %s |\n|---|%s" % [" | ".join(columns), "--:|".repeat(columns.size() - 1)])


static func row(cells: Array):
	print("| %s |" % " | ".join(cells))


## NaN where the system does not tell.
static func _processor_ms() -> float:
	var file := FileAccess.open("/proc/self/schedstat", FileAccess.READ)
	return file.get_line().get_slice(" ", 0).to_float() / 1e6 if file != null else NAN
