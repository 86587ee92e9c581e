extends "../network/network_case.gd"
## Objects among several players.

const Fixtures := preload("fixtures.gd")
const FallingTree := preload("falling_tree.gd")

var _hosted: TerrainGenerator
var _world: TerrainGenerator
var _server: WorldloomSync
var _client: WorldloomSync
var _refused: Array


func set_up():
	_hosted = _made()
	_world = _made()
	_server = Peers.host(self, _hosted)
	_client = await joined(_world, _server)
	_refused = heard(_client.edit_refused)


func test_what_one_player_does_reaches_the_scenes_of_all_and_a_late_joiner():
	var chest: int = _world.get_nearest_spawn("chest", Vector3.ZERO).id
	var tree: int = _world.get_nearest_instance(Vector3.ZERO, 64.0).id
	await wait_until(func(): return [chest, tree].all(_hosted.get_object_node), PATIENCE)
	var nodes := [_hosted.get_object_node(chest), _hosted.get_object_node(tree)]
	check_eq(_world.set_object_state(chest, {"looted": true}), OK)
	check_eq(_world.remove_object(tree), OK)
	var wall := _world.place_object(_world.spawns[1].scene, Fixtures.at(Vector3(3, 5, 3)))
	await agree(_server, [_client])
	await wait_until(func(): return _hosted.get_object_node(wall) and not nodes[1].freeze, PATIENCE)
	check_eq(nodes[0].states, [{"looted": true}])
	var late: TerrainGenerator = (await joined(_made(), _server)).get_parent()
	check_eq([late.get_object_state(chest), late.get_object(tree)], [{"looted": true}, {}])
	await wait_until(func(): return late.get_object_node(wall), PATIENCE)
	check_eq(
		late.get_path_to(late.get_object_node(wall)),
		_hosted.get_path_to(_hosted.get_object_node(wall))
	)


func test_the_check_sees_each_call_and_a_refused_one_is_taken_back():
	var asked := []
	_server.check = func(edit):
		asked.append(edit)
		return false
	var chest := _world.get_nearest_spawn("chest", Vector3.ZERO)
	await wait_until(func(): return _world.get_object_node(chest.id), PATIENCE)
	_world.set_object_state(chest.id, {"gold": 9})
	_world.move_object(chest.id, Fixtures.at(Vector3(1, 5, 1)))
	_world.remove_object(chest.id)
	var wall := _world.place_object(_world.spawns[1].scene, Fixtures.at(Vector3(3, 5, 3)))
	await wait_for(_refused, 4)
	var kinds := [&"object_state", &"object_move", &"object_removal", &"object_placement"]
	check_eq(asked.map(func(edit): return edit.kind), kinds)
	check_eq([asked[0].ids[0], asked[0].states[0]], [chest.id, {"gold": 9}])
	check_eq([asked[3].rules[0], asked[3].bounds.position], ["wall", Vector3(3, 5, 3)])
	check_eq([_world.get_object(chest.id), _world.get_object(wall)], [chest, {}])
	_world.generate_now()
	check_near(_world.get_object_node(chest.id).global_position, chest.position, 0.001)
	check(_world.get_object_node(wall) == null and _world.get_edits_hash() == 0)


func test_a_client_can_place_only_what_the_server_lists():
	var id := _world.place_object(Fixtures.THING, Fixtures.at(Vector3(3, 5, 3)))
	await wait_for(_refused)
	check_contains(_refused[0][1], "for_placing")
	check_eq([_hosted.get_object(id), _world.get_object(id)], [{}, {}])


func test_changes_as_bytes_hold_no_path():
	var worlds := [Peers.terrain(), Peers.terrain()]
	worlds.map(add_child)
	worlds[0].record_changes = true
	var id: int = worlds[0].place_object(Fixtures.THING, Fixtures.at(Vector3(3, 5, 3)))
	var bytes: PackedByteArray = worlds[0].take_changes()
	check(not "thing".to_utf8_buffer().hex_encode() in bytes.hex_encode())
	check_eq([worlds[1].apply_changes(bytes), worlds[1].generate_now()], [OK, OK])
	check_eq(worlds[1].get_object_node(id).scene_file_path, Fixtures.THING.resource_path)


func _made() -> TerrainGenerator:
	var terrain := Peers.terrain()
	terrain.spawns = [Fixtures.rule(), Fixtures.rule("wall", 9, Fixtures.Scenes.pack(Node3D.new()))]
	terrain.spawns[1].for_placing = true
	terrain.vegetation = [TerrainScatterRule.new()]
	terrain.vegetation[0].live_scene = Fixtures.Scenes.pack(FallingTree.new())
	terrain.vegetation[0].live_distance = 64.0
	return terrain
