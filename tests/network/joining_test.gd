extends "network_case.gd"
## What a client takes from the server, and what it refuses.

const Layer := preload("../rules/slow_layer.gd")
const HERE := Vector3i(20, 100, 20)


func test_a_late_joiner_gets_the_settings_and_edits_and_keeps_its_own_assets():
	var hosted := Peers.Blocks.world("basic", Vector3i(32, 128, 32))
	hosted.seed = 77
	hosted.set_block(HERE, 3)
	hosted.blocks[0].top_texture = _texture()
	var server := Peers.host(self, hosted)
	var world := Peers.blocks()
	var own := _texture()
	world.blocks[0].top_texture = own
	world.set_block(HERE + Vector3i.UP, 3)
	var client := Peers.join(self, world, server)
	var order := []
	for event in ["joining", "playable", "synchronized"]:
		client.connect(event, order.append.bind(event))
	var welcomed := heard(server.peer_synchronized)
	await agree(server, [client])
	check_eq(order, ["joining", "playable", "synchronized"])
	check_eq([world.seed, world.size, world.blocks[0].top_texture], [77, hosted.size, own])
	var all := [Vector3i.ZERO, Vector3i(31, 127, 31)]
	check(world.callv("get_blocks_in", all) == hosted.callv("get_blocks_in", all))
	var id := client.multiplayer.get_unique_id()
	check_eq([welcomed[0][0], server.get_synchronized_peers()[0]], [id, id])
	check_eq([client.get_progress(), server.is_synchronized()], [1.0, true])


func test_every_preset_of_both_worlds_reaches_a_client():
	for make in [Peers.blocks, Peers.terrain]:
		var hosted: Node3D = make.call()
		var world: Node3D = make.call()
		var server := Peers.host(self, hosted)
		var client := await joined(world, server)
		var done := heard(client.synchronized)
		for node: Node in [hosted, world]:
			get_tree().process_frame.disconnect(Callable(node, "_update"))
		for preset in hosted.get_preset_names():
			hosted.apply_preset(preset)
			hosted.seed += 1
			await wait_for(done, done.size() + 1)
			hosted.save_settings(scratch_path("sent.json"))
			world.save_settings(scratch_path("taken.json"))
			var sent := FileAccess.get_file_as_string(scratch_path("sent.json"))
			check(sent == FileAccess.get_file_as_string(scratch_path("taken.json")), preset)


func test_a_load_a_fresh_start_and_a_new_seed_reach_the_clients():
	var hosted := Peers.terrain()
	hosted.seed = 5
	hosted.sculpt(Vector3(9, 0, 9), 4, 3)
	hosted.save_world(scratch_path("save"))
	var server := Peers.host(self, hosted)
	var world := Peers.terrain()
	var done := heard((await joined(world, server)).synchronized)
	hosted.clear_edits()
	await wait_for(done, 1)
	check_eq(world.get_height(9, 9), 5.0)
	hosted.seed = 6
	hosted.layers[0].base_height = 20
	await wait_for(done, 2)
	check_eq([world.seed, world.get_height(9, 9)], [6, 20.0])
	hosted.load_edits(scratch_path("save"))
	await wait_for(done, 3)
	check_eq([world.seed, world.get_height(9, 9)], [5, 23.0])


func test_a_clients_own_save_gets_its_last_edits_and_none_of_the_servers():
	var hosted := Peers.blocks()
	hosted.seed = 9
	hosted.set_block(HERE, 3)
	var server := Peers.host(self, hosted)
	var world := Peers.blocks()
	world.autosave_interval = 1000
	world.save_world(scratch_path("own"))
	world.set_block(HERE, 4)
	var client := await joined(world, server)
	check_eq([world.get_save_folder(), world.get_block(HERE)], ["", 3])

	check_eq(world.load_world(scratch_path("own")), OK)
	await wait_for(heard(client.synchronized))
	check_eq([hosted.get_block(HERE), world.get_block(HERE), world.seed], [3, 3, 9])
	Peers.close_all(self)
	var alone := Peers.blocks()
	alone.load_world(scratch_path("own"))
	check_eq([alone.get_block(HERE), alone.seed == 9], [4, false])
	alone.free()


func test_what_cannot_travel_is_refused_by_name_until_it_is_put_right():
	var hosted := Peers.terrain()
	var pad := TerrainPad.new()
	pad.name = "Camp"
	hosted.add_child(pad)
	hosted.begin_design()
	hosted.sculpt(Vector3(9, 0, 9), 4, 3)
	hosted.end_design()
	var server := Peers.host(self, hosted)
	server.game_version = "1.1"
	var told := heard(server.peer_refused)
	var world := Peers.terrain()
	world.seed = 99
	var client := Peers.join(self, world, server)
	var refusals := heard(client.refused)
	await wait_for(refusals, 1)
	check_contains(refusals[0][0], 'game_version "1.1"')

	client.game_version = "1.1"
	var own: TerrainPad = pad.duplicate()
	own.blend_width += 1
	world.add_child(own)
	await wait_for(told, 2)
	check_contains(client.get_last_error(), "the node Camp, design")
	check_eq([told[1][1], world.seed], [client.get_last_error(), 99])

	own.blend_width -= 1
	world.design = hosted.design
	await agree(server, [client])


func test_a_script_layer_never_travels():
	var hosted := Peers.terrain()
	hosted.layers.append(Layer.new())
	var server := Peers.host(self, hosted)
	var world := Peers.terrain()
	var client := Peers.join(self, world, server)
	expect_error("same script layers")
	await wait_until(func(): return client.get_last_error() != "", PATIENCE)
	check_eq(world.layers.size(), 1)
	var own := Layer.new()
	world.layers.append(own)
	hosted.layers[0].base_height = 8
	await agree(server, [client])
	check_eq([world.layers[0].base_height, world.layers[1]], [8.0, own])


func test_a_large_world_arrives_over_websockets():
	var hosted := Peers.blocks()
	for index in 400_000:
		hosted.set_block(Vector3i(index % 64, index >> 12, (index >> 6) % 64), hash(index) % 200)
	var sockets := [WebSocketMultiplayerPeer.new(), WebSocketMultiplayerPeer.new()]
	for socket: WebSocketMultiplayerPeer in sockets:
		socket.inbound_buffer_size = 2 << 20
		socket.outbound_buffer_size = 2 << 20
	var probe := TCPServer.new()
	probe.listen(0, Peers.LOOPBACK)
	var port := probe.get_local_port()
	probe.stop()
	sockets[0].create_server(port, Peers.LOOPBACK)
	sockets[1].create_client("ws://%s:%d" % [Peers.LOOPBACK, port])
	var server := Peers.place(self, hosted, sockets[0])
	var client := Peers.place(self, Peers.blocks(), sockets[1])
	await wait_for(heard(client.synchronized))
	check(Peers.agree(server, [client]) and client.get_stats().bytes_received > 400_000)


func test_a_node_that_is_not_under_a_world_says_so():
	expect_error("A WorldloomSync does nothing here")
	add_child(WorldloomSync.new())
	await frames(2)


func _texture() -> Texture2D:
	return ImageTexture.create_from_image(Image.create_empty(4, 4, false, Image.FORMAT_RGBA8))
