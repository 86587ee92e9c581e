extends "network_case.gd"
## A server, and clients that are processes of their own.

const Player := preload("player.gd")
const ENDLESS := 1_000_000

var _running: Array[int] = []


func tear_down():
	for process in _running:
		OS.kill(process)
	super()


func test_blocks_agree_to_the_bit_after_a_client_is_killed_and_joins_again():
	var world := Peers.blocks()
	world.apply_preset("basic")
	await _play(world)


func test_terrain_agrees_to_the_bit_after_a_client_is_killed_and_joins_again():
	await _play(Peers.Terrains.bare(Vector2i(64, 64)))


func _play(world: Node3D):
	world.seed = 31
	var server := Peers.host(self, world)
	server.check = func(edit): return not Player.PRIVATE.intersects(edit.bounds)
	# Otherwise the engine logs errors as it tells the killed client that another has gone.
	server.multiplayer.server_relay = false
	var host := Player.new()
	host.name = "Player"
	host.world = world
	host.sync = server
	host.edits_left = ENDLESS
	world.add_sibling(host)

	var steady := _start(server, 90)
	var doomed := _start(server, ENDLESS)
	var is_playing := func(process): return host.reports.get(process, {}).get("refusals", 0) >= 2
	await wait_until(func(): return is_playing.call(steady) and is_playing.call(doomed), PATIENCE)
	check_eq(OS.kill(doomed), OK)
	_running.erase(doomed)
	var rejoined := _start(server, 40)
	await wait_until(is_playing.bind(rejoined), PATIENCE)
	host.edits_left = 0

	var agrees := func(process):
		return host.reports[process].is_done and host.reports[process].contents == host.contents()
	await wait_until(func(): return agrees.call(steady) and agrees.call(rejoined), PATIENCE)
	check(world.get_edits_hash() != 0)


func _start(server: WorldloomSync, edit_count: int) -> int:
	var arguments := ["--headless", "--quiet", "--path", ProjectSettings.globalize_path("res://")]
	arguments += ["-s", "res://tests/network/client.gd", "--", str(Peers.port_of(server))]
	arguments += [server.get_parent().get_class(), str(edit_count)]
	_running.append(OS.create_process(OS.get_executable_path(), arguments))
	return _running[-1]
