extends SceneTree
## Serves a save. The arguments are its folder, and the file to write the port to.

const Peers := preload("../network/peers.gd")


func _initialize():
	await process_frame
	Engine.max_fps = 60
	var world := VoxelWorld.new()
	world.autosave_interval = 0
	var streamer := ChunkStreamer.new()
	world.add_child(streamer)
	var viewer := Node3D.new()
	world.add_child(viewer)
	streamer.add_viewer(viewer, false)
	streamer.view_distance = 16
	streamer.collision_distance = 16
	world.load_world(OS.get_cmdline_user_args()[0])
	var server := Peers.host(root, world)
	world.generate_now()
	server.multiplayer.peer_disconnected.connect(quit.unbind(1))
	create_timer(120).timeout.connect(quit)
	FileAccess.open(OS.get_cmdline_user_args()[1], FileAccess.WRITE).store_32(Peers.port_of(server))
