extends "network_case.gd"
## A client's edits, and the server's say in them.

const HERE := Vector3i(20, 100, 20)
const PRIVATE := Vector3i(21, 100, 20)

var _hosted: VoxelWorld
var _world: VoxelWorld
var _server: WorldloomSync
var _client: WorldloomSync


func set_up():
	_hosted = Peers.blocks()
	_world = Peers.blocks()
	_server = Peers.host(self, _hosted)
	_client = await joined(_world, _server)


func test_an_edit_shows_at_once_and_is_taken_back_if_the_check_refuses_it():
	var asked := []
	_server.check = func(edit):
		asked.append(edit)
		return "that is private" if PRIVATE in edit.positions else true
	var other := await joined(Peers.blocks(), _server)
	var seen := heard(other.get_parent().blocks_changed)
	var refused := heard(_client.edit_refused)
	var accepted := [heard(_server.edit_accepted), heard(_client.edit_accepted)]
	_world.set_block(HERE, 3)
	_world.set_block(PRIVATE, 4)
	check_eq([_world.get_block(PRIVATE), _client.has_pending_edits()], [4, true])
	await agree(_server, [_client, other])

	for world in [_hosted, _world, other.get_parent()]:
		check_eq([world.get_block(HERE), world.get_block(PRIVATE)], [3, 0])
	check_eq([asked[0].peer, asked[0].kind], [_client.multiplayer.get_unique_id(), &"blocks"])
	check_eq([asked[0].bounds, asked[0].blocks[0]], [AABB(HERE, Vector3.ONE), 3])
	check_eq(refused, [[asked[1], "that is private"]])
	check_eq(accepted, [[[asked[0], null]], [[asked[0], null]]])
	check_eq(seen.size(), 1)


func test_a_check_that_is_broken_or_freed_and_a_closed_world_let_nothing_through():
	var rules := Node.new()
	var refused := heard(_client.edit_refused)
	expect_error("check must return true, false or a reason")
	_server.check = rules.is_inside_tree.unbind(1)
	rules.free()
	_world.set_block(HERE, 3)
	await wait_for(refused, 1)
	_server.check = func(_edit): pass
	_world.set_block(HERE, 3)
	await wait_for(refused, 2)
	_server.check = Callable()
	_server.clients_may_edit = false
	_world.set_block(HERE, 3)
	await wait_for(refused, 3)
	check_contains(refused[2][1], "no edits from clients")
	_server.clients_may_edit = true
	_world.set_block(PRIVATE, 3)
	await agree(_server, [_client])
	check_eq([_world.get_block(HERE), _world.get_block(PRIVATE)], [0, 3])


func test_a_check_may_read_and_edit_the_world():
	_server.check = func(edit):
		_server.flush()
		return _hosted.set_block(PRIVATE, 1 + _hosted.get_block(edit.positions[0])) == OK
	_world.set_block(HERE, 3)
	await agree(_server, [_client])
	check_eq([_world.get_block(HERE), _world.get_block(PRIVATE)], [3, 1])


func test_edits_are_batched_and_a_flush_keeps_them_in_order_with_the_games_messages():
	var before: Dictionary = _server.get_stats()
	for x in 50:
		_hosted.set_block(Vector3i(x, 100 + x % 7, x), 3)
	_server.flush()
	var after: Dictionary = _server.get_stats()
	check_eq(after.packets_sent - before.packets_sent, 1)
	check(after.bytes_sent - before.bytes_sent < 50 * 8)
	var seen := []
	_client.multiplayer.peer_packet.connect(
		func(_from, _bytes): seen.append(_world.get_edits_hash())
	)
	_server.multiplayer.send_bytes(PackedByteArray([1]))
	await wait_for(seen)
	check_eq(seen, [_hosted.get_edits_hash()])


func test_a_client_outlives_the_servers_node_and_its_connection():
	var lost := heard(_client.server_lost)
	_server.enabled = false
	await wait_for(lost, 1)
	_hosted.set_block(HERE, 3)
	_server.enabled = true
	await agree(_server, [_client])

	_world.set_block(PRIVATE, 4)
	_client.multiplayer.multiplayer_peer.close()
	await wait_for(lost, 2)
	check_eq([_world.get_block(HERE), _world.get_block(PRIVATE)], [3, 0])
	_client.multiplayer.multiplayer_peer = Peers.connection_to(Peers.port_of(_server))
	await agree(_server, [_client])


func test_a_peer_that_sends_other_data_is_disconnected_and_other_clients_ignore_it():
	var other := await joined(Peers.blocks(), _server)
	var told := heard(_server.peer_refused)
	var refusals := [heard(_client.refused), heard(other.refused)]
	var gone := heard(_server.multiplayer.peer_disconnected)
	var packets: int = other.get_stats().packets_received
	_client.rpc_id(other.multiplayer.get_unique_id(), &"_receive", PackedByteArray([0, 1, 2]))
	await wait_until(func(): return other.get_stats().packets_received > packets, PATIENCE)
	_client.rpc_id(1, &"_receive", "res://tests/saves/trap.tres")
	await wait_for(gone)
	check_contains(told[0][1], "damaged")
	_hosted.set_block(HERE, 3)
	await agree(_server, [other])
	check_eq(refusals[1], [])


func test_a_handler_may_free_the_world():
	_client.edit_accepted.connect(func(_edit): _world.queue_free())
	_world.set_block(HERE, 3)
	await wait_until(func(): return _server.get_synchronized_peers().is_empty(), PATIENCE)
	check_eq([is_instance_valid(_world), _hosted.get_block(HERE)], [false, 3])
