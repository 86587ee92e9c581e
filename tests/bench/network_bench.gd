extends SceneTree
## The size of edits on the wire, joining a server in another process, and edits leaving memory.

const Measure := preload("measure.gd")
const Peers := preload("../network/peers.gd")

const EDITS := 1_000_000
const SAVE := "user://network_bench"
const PORT_FILE := "user://network_bench_port"


func _initialize():
	await Measure.start_at_60_fps(self, Camera3D.new())
	await _weigh_edits()
	(
		Measure
		. header(
			[
				"Joining: a million single blocks at random",
				"Cells",
				"`playable`",
				"And solid underfoot",
				"`synchronized`",
				"Received",
				"Client's frames: median, p99, worst",
			]
		)
	)
	for side in [256, 1024, 4096]:
		await _join(side, _save_edits(side))
	await _page()
	VoxelWorld.delete_save(SAVE)
	quit()


func _weigh_edits():
	var hosted := Peers.Blocks.world("flat", Vector3i(16, 128, 16))
	Peers.Blocks.stream(hosted, 16)
	var world := Peers.blocks()
	Peers.Blocks.stream(world, 16)
	var server := Peers.host(root, hosted)
	await Peers.join(root, world, server).synchronized
	hosted.record_changes = true
	var socket: ENetConnection = server.multiplayer.multiplayer_peer.host
	Measure.header(["Bytes for each block, 10 km out", "`take_changes`", "Packet", "UDP payload"])
	for count in [1, 10, 100]:
		for frame in 10:
			await process_frame
		for index in count:
			var offset := Vector3i(randi() % 200, randi() % 32, randi() % 200)
			hosted.set_block(Vector3i(10_000, 90, 10_000) + offset, 1 + index % 4)
		var before: int = server.get_stats().bytes_sent
		socket.pop_statistic(ENetConnection.HOST_TOTAL_SENT_DATA)
		server.flush()
		var totals := [hosted.take_changes().size(), server.get_stats().bytes_sent - before]
		totals.append(socket.pop_statistic(ENetConnection.HOST_TOTAL_SENT_DATA))
		var shares := totals.map(func(bytes): return "%.1f" % (float(bytes) / count))
		Measure.row(["%d in a frame" % count] + shares)
	Peers.close_all(root)


## Returns the number of cells.
func _save_edits(side: int) -> int:
	seed(side)
	var world := VoxelWorld.new()
	world.seed = 7
	world.add_child(ChunkStreamer.new())
	var half := side >> 1
	for index in EDITS:
		# One to each stretch of the volume, so that no two are the same block.
		var stretch := floori(side * side * 32.0 / EDITS)
		var place := index * stretch + randi() % stretch
		var column := place >> 5
		var at := Vector3i(
			column % side - half, 48 + place % 32, floori(column / float(side)) - half
		)
		if world.set_block(at, randi() % 5) != OK:
			push_error(world.get_last_error())
	world.save_world(SAVE)
	var cells: int = world.get_edit_stats().cells
	world.free()
	return cells


func _join(side: int, cells: int):
	var arguments := ["--headless", "--quiet", "--path", ProjectSettings.globalize_path("res://")]
	arguments += ["-s", "res://tests/bench/network_server.gd", "--", SAVE, PORT_FILE]
	var process := OS.create_process(OS.get_executable_path(), arguments)
	while (
		not FileAccess.file_exists(PORT_FILE) or FileAccess.get_file_as_bytes(PORT_FILE).is_empty()
	):
		await process_frame
	var port := FileAccess.get_file_as_bytes(PORT_FILE).decode_u32(0)
	DirAccess.remove_absolute(PORT_FILE)

	var world := VoxelWorld.new()
	var viewer: Node3D = Peers.Blocks.stream(world, 128)
	var streamer: ChunkStreamer = world.get_child(0)
	var client := Peers.add_sync(world)
	root.add_child(world)
	var start := Measure.seconds()
	get_multiplayer().multiplayer_peer = Peers.connection_to(port)
	var times := [0.0, 0.0, 0.0]
	var frames := []
	while 0.0 in times:
		var before := Measure.seconds()
		await process_frame
		frames.append(1e3 * (Measure.seconds() - before))
		var is_solid := client.is_playable() and streamer.is_ready_at(viewer.position)
		var reached := [client.is_playable(), is_solid, client.is_synchronized()]
		for stage in 3:
			if reached[stage] and times[stage] == 0.0:
				times[stage] = Measure.seconds() - start
	var row := ["within %d × 32 × %d blocks" % [side, side], str(cells)]
	row += times.map(func(seconds): return "%.2f s" % seconds)
	row += ["%.1f MB" % (client.get_stats().bytes_received / 1e6), Measure.spread(frames)]
	Measure.row(row)
	world.free()
	OS.kill(process)
	get_multiplayer().multiplayer_peer = null


func _page():
	var world := VoxelWorld.new()
	Peers.Blocks.stream(world, 32)
	world.load_world(SAVE)
	root.add_child(world)
	var start := Measure.seconds()
	for look in 120:
		if world.get_edit_stats().in_memory < 0.1 * world.get_edit_stats().cells:
			break
		await create_timer(0.5).timeout
	await create_timer(3).timeout
	var stats := world.get_edit_stats()
	Measure.header(["The last of those worlds, loaded from its save", "Figure"])
	Measure.row(["Cells in memory", "%d of %d" % [stats.in_memory, stats.cells]])
	Measure.row(["Time for the rest to leave", "%.0f s" % (Measure.seconds() - start - 3)])
	# The system's allocator keeps what is freed, so it shows only when it is used again.
	var copies := [VoxelWorld.new(), VoxelWorld.new()]
	for index in 2:
		var before := Measure.memory_mb()
		copies[index].load_world(SAVE)
		var label: String = ["Loading a copy into the freed memory", "Loading one more"][index]
		Measure.row([label, "%+d MB" % (Measure.memory_mb() - before)])
	for copy: Node in copies:
		copy.free()
	start = Measure.seconds()
	for index in 100:
		world.get_block(Vector3i(1900, 60, -1900 + 32 * index))
	Measure.row(
		["The first `get_block` in a far cell", "%d µs" % ((Measure.seconds() - start) * 1e4)]
	)
	start = Measure.seconds()
	world.save_world(SAVE)
	Measure.row(["Saving again", "%d ms" % ((Measure.seconds() - start) * 1e3)])
	world.free()
