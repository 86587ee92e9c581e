extends "res://tests/harness/test_case.gd"
## Edits as bytes, with no network.

const Peers := preload("peers.gd")
const Terrains := preload("../terrain/fixtures.gd")
const HERE := Vector3i(20, 100, 20)


func test_every_kind_of_block_edit_arrives_and_one_block_is_small():
	var worlds := _recording(Peers.blocks)
	var changed := Terrains.record(worlds[1].blocks_changed)
	worlds[0].set_block(HERE, 3)
	var bytes: PackedByteArray = worlds[0].take_changes()
	check(bytes.size() < 32, "%d bytes" % bytes.size())
	check_eq(worlds[1].apply_changes(bytes), OK)
	check_eq([worlds[1].get_block(HERE), changed.size()], [3, 1])
	check_eq([worlds[0].take_changes().size(), worlds[1].take_changes().size()], [0, 0])

	worlds[0].fill_sphere(Vector3(30, 60, 30), 20, 0)
	worlds[0].paint_box(Vector3i.ZERO, Vector3i(40, 90, 9), 2)
	check_eq(worlds[1].apply_changes(worlds[0].take_changes()), OK)
	var all := func(world): return world.get_blocks_in(Vector3i.ZERO, Vector3i(63, 127, 63))
	check(all.call(worlds[0]) == all.call(worlds[1]))

	worlds[0].clear_edits()
	check_eq(worlds[1].apply_changes(worlds[0].take_changes()), OK)
	check_eq(worlds[1].get_edits_hash(), 0)


func test_every_kind_of_terrain_edit_arrives_and_is_described():
	var worlds := _recording(_wooded)
	var tree: Dictionary = worlds[0].get_instances(Rect2(64, 64, 448, 448))[0]
	worlds[0].remove_instance(tree.id)
	worlds[0].sculpt(Vector3(32, 0, 32), 8, 2)
	worlds[0].paint_surface(Vector3(32, 0, 32), 5, &"rock")
	worlds[0].paint_tint(Vector3(32, 0, 32), 5, Color.RED)
	worlds[0].erase_vegetation(Vector3(32, 0, 32), 5)
	var bytes: PackedByteArray = worlds[0].take_changes()
	var told := {}
	for edit in worlds[1].describe_changes(bytes):
		told[edit.kind] = edit
	check_eq(told.size(), 5)
	check_eq(told.instances.removed, PackedInt64Array([tree.id]))
	check(told.instances.bounds.grow(0.01).has_point(tree.position))
	check_eq([told.heights.raised, told.surfaces.names], [2.0, PackedStringArray(["rock"])])
	check_eq(worlds[1].get_edits_hash(), 0)

	check_eq(worlds[1].apply_changes(bytes), OK)
	check_eq(worlds[1].get_edits_hash(), worlds[0].get_edits_hash())
	check_eq([worlds[1].get_height(32, 32), worlds[1].get_surface(32, 32)], [7.0, &"rock"])
	check_eq(worlds[1].get_removed_instances(), PackedInt64Array([tree.id]))


func test_two_players_edit_one_cell_and_a_third_joins_late():
	var worlds := _recording(Peers.blocks)
	worlds[0].set_block(HERE, 3)
	worlds[1].set_block(HERE + Vector3i.UP, 4)
	var sent := worlds.map(func(world): return world.take_changes())
	check_eq([worlds[0].apply_changes(sent[1], true), worlds[1].apply_changes(sent[0])], [OK, OK])
	check_eq(worlds[0].take_changes(), sent[1], "it was asked to record them")
	var late := Peers.blocks()
	add_child(late)
	for piece in worlds[1].get_all_changes():
		check_eq(late.apply_changes(piece), OK)
	for world in worlds + [late]:
		check_eq([world.get_block(HERE), world.get_block(HERE + Vector3i.UP)], [3, 4])


func test_bytes_that_are_damaged_or_for_another_world_change_nothing():
	var worlds := _recording(Peers.blocks)
	worlds[0].set_block(HERE, 3)
	var bytes: PackedByteArray = worlds[0].take_changes()
	var flipped := bytes.duplicate()
	flipped[9] ^= 4
	for bad in [flipped, bytes.slice(0, 9), var_to_bytes(Node.new)]:
		_check_refusal(worlds[1], bad, "damaged")
	worlds[1].seed += 1
	_check_refusal(worlds[1], bytes, "in seed")
	worlds[1].seed -= 1
	worlds[1].block_size = 2
	_check_refusal(worlds[1], bytes, "in block_size")
	_check_refusal(_recording(Peers.terrain)[0], bytes, "differs")


func test_only_the_players_edits_after_recording_began_are_taken():
	var world := Peers.blocks()
	add_child(world)
	world.set_block(HERE, 3)
	check_eq(world.take_changes().size(), 0)
	check_contains(world.get_last_error(), "record_changes")
	world.record_changes = true
	world.begin_design()
	world.set_block(HERE + Vector3i.UP, 3)
	world.end_design()
	check_eq(world.take_changes().size(), 0)
	check_eq(world.apply_changes(PackedByteArray()), OK)


func _check_refusal(world: Node3D, bytes: PackedByteArray, cause: String):
	check_eq(world.apply_changes(bytes), ERR_INVALID_DATA)
	check_contains(world.get_last_error(), cause)
	check_eq([world.get_edits_hash(), world.describe_changes(bytes).size()], [0, 0])


func _wooded() -> TerrainGenerator:
	var terrain := Peers.terrain()
	terrain.size = Vector2i(512, 512)
	terrain.surfaces = terrain.property_get_revert(&"surfaces")
	terrain.vegetation = terrain.property_get_revert(&"vegetation").slice(0, 1)
	return terrain


func _recording(make: Callable) -> Array:
	var worlds := [make.call(), make.call()]
	for world in worlds:
		world.record_changes = true
		add_child(world)
	return worlds
