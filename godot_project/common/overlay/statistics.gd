extends PanelContainer
## What the engine and the streamer are doing. The `toggle_statistics` action shows it.

const LINUX_STATUS := "/proc/self/status"

var streamer: ChunkStreamer


func _ready() -> void:
	($Refresh as Timer).timeout.connect(_refresh)


func _unhandled_input(event: InputEvent) -> void:
	if event.is_action_pressed(&"toggle_statistics"):
		visible = not visible
		_refresh()


func _refresh() -> void:
	if visible:
		var figures := _engine_figures().merged(_streamer_figures())
		($Columns/Names as Label).text = "\n".join(figures.keys())
		($Columns/Values as Label).text = "\n".join(figures.values())


func _engine_figures() -> Dictionary:
	var figures := {
		"Frame rate": "%d fps" % Engine.get_frames_per_second(),
		"Draw calls": _count(Performance.RENDER_TOTAL_DRAW_CALLS_IN_FRAME),
		"Triangles": _count(Performance.RENDER_TOTAL_PRIMITIVES_IN_FRAME),
		"Video memory": _bytes(Performance.get_monitor(Performance.RENDER_VIDEO_MEM_USED)),
	}
	# Godot counts only its own memory, not the addon's, and only in debug builds.
	var resident := _resident_bytes()
	if resident > 0:
		figures["Memory"] = _bytes(resident)
	elif OS.is_debug_build():
		figures["Godot's memory"] = _bytes(OS.get_static_memory_usage())
	return figures


func _streamer_figures() -> Dictionary:
	var figures := {}
	if streamer == null:
		return {}
	var stats := streamer.get_stats()
	for key: String in stats:
		match key:
			"frame_ms":
				figures["Streaming"] = "%.1f ms" % stats[key]
			"progress":
				figures["Progress"] = "%d%%" % (100.0 * stats[key])
			"loaded", "wanted", "pending":
				figures["Chunks " + key] = str(stats[key])
			_:
				figures[key[0].to_upper() + key.substr(1).replace("_", " ")] = str(stats[key])
	return figures


## 0 where the system does not tell.
func _resident_bytes() -> int:
	var status := FileAccess.open(LINUX_STATUS, FileAccess.READ)
	while status != null and not status.eof_reached():
		var line := status.get_line()
		if line.begins_with("VmRSS:"):
			return 1024 * line.to_int()
	return 0


func _count(monitor: Performance.Monitor) -> String:
	return "%d" % Performance.get_monitor(monitor)


func _bytes(count: float) -> String:
	return "%d MB" % (count / 1e6)
