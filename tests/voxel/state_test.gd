extends "res://tests/harness/test_case.gd"
## States, data, live scenes and edits in bulk.

const Fixtures := preload("fixtures.gd")
## Written when blocks first had states and data. It must load for ever: never write it anew.
const STORED := "res://tests/voxel/save_with_states"
const AT := Vector3i(9, 32, 9)
const ITEMS := {"items": ["rope", 3], &"név": Vector2i.ONE}
const SIGN := """extends Node3D
var text := ""
func _ready():
	_block_changed()
func _block_changed():
	text = get_meta("block_world").get_block_data(get_meta("block_position")).get("text", "")
"""

@onready var world := Fixtures.yard()
@onready var chest := world.get_block_id("chest")


func set_up():
	add_child(world)


func test_state_and_data_are_saved_sent_and_undone():
	var copy := Fixtures.yard()
	add_child(copy)
	world.record_changes = true
	check_eq([world.set_block(AT, chest, 2), world.set_block_data(AT, ITEMS)], [OK, OK])
	check_eq(world.set_block_state(AT, 255), OK)
	var changes := world.take_changes()
	var kinds := copy.describe_changes(changes)
	check_eq([kinds[0].states[0], kinds[1].kind, kinds[1].data], [255, &"block_data", [ITEMS]])
	check_eq(copy.apply_changes(changes), OK)
	check_eq(_content(copy), [chest, 255, ITEMS])
	check_eq(world.save_world(scratch_path("save")), OK)
	copy.clear_edits()
	check_eq(_content(copy), [0, 0, {}])
	check_eq([copy.load_world(scratch_path("save")), _content(copy)], [OK, [chest, 255, ITEMS]])
	check_eq(_content(copy.get_sampler()), [chest, 255, ITEMS])

	world.clear_edits()
	var strokes := []
	for edit in [
		world.set_block.bind(AT, chest, 1),
		world.set_block_data.bind(AT, ITEMS),
		world.remove_block.bind(AT)
	]:
		world.begin_design()
		edit.call()
		strokes.append(world.end_design())
	check_eq(_content(world), [0, 0, {}])
	world.apply_design_patch(strokes[2].before)
	check_eq(_content(world), [chest, 1, ITEMS])
	world.apply_design_patch(strokes[1].before)
	check_eq(_content(world), [chest, 1, {}])


func test_a_stored_save_with_states_data_and_a_structure_opens_whole():
	world.apply_preset("overworld")
	check_eq([world.load_world(STORED), world.get_save_warnings().size()], [OK, 0])
	check_eq(_content(world), [chest, 2, ITEMS])
	check_eq(
		[world.structures[0].get_block_count(), world.structures[0].get_colors().size()], [10, 2]
	)


func test_bad_states_and_data_are_refused_by_cause():
	world.set_block(AT, chest, 1)
	for case in [
		[world.set_block_state.bind(AT, 256), "0 to 255"],
		[world.set_block.bind(AT, 3, -1), "0 to 255"],
		[world.set_block_state.bind(AT + Vector3i.UP, 1), "only air"],
		[world.set_block_data.bind(AT + Vector3i.UP, ITEMS), "only air"],
		[world.set_block_data.bind(-AT, ITEMS), "outside"],
		[world.set_block_data.bind(AT, {"owner": self}), '["owner"]'],
		[world.set_block_data.bind(AT, {"text": "x".repeat(70_000)}), "65536"],
		[world.set_blocks.bind(AT, Vector3i.ONE, PackedInt32Array([1, 2])), "must hold 1 ids"],
		[world.set_blocks.bind(AT, Vector3i.ONE, PackedInt32Array([-2])), "blocks[0]"],
		[world.set_blocks.bind(AT, Vector3i.MAX, PackedInt32Array()), "size:"],
		[world.set_door_open.bind(AT, true), "no door"],
	]:
		check_eq(case[0].call(), ERR_INVALID_PARAMETER, case[1])
		check_contains(world.get_last_error(), case[1])
	check_eq(_content(world), [chest, 1, {}])


func test_a_box_of_blocks_goes_in_and_comes_out_in_one_order():
	var size := Vector3i(3, 4, 5)
	var ids := PackedInt32Array(range(1, 61))
	var states := PackedByteArray(range(100, 160))
	check_eq(world.set_blocks(AT, size, ids, states), OK)
	check_eq([world.get_blocks(AT, size), world.get_block_states_in(AT, size)], [ids, states])
	check_eq(world.get_block(AT + Vector3i(1, 2, 3)), 1 + 1 + 3 * (2 + 4 * 3))
	check_eq(world.set_blocks(AT, Vector3i(2, 1, 1), [-1, 0]), OK)
	check_eq(world.get_blocks_in(AT, Vector3i(2, 1, 1)), PackedInt32Array([1, 0]))


func test_the_old_accessors_of_the_block_types_still_work():
	var types: Array = world.get_blocks().slice(0, 5)
	world.set_blocks(types)
	check_eq([world.blocks, world.get_block_id("sand")], [types, -1])


func test_single_edits_tell_their_listener_and_show():
	world.generate_now()
	var area := Fixtures.drawn_area(world)
	for x in 40:
		world.set_block(Vector3i(x, 50, 3), 3)
	var heard := []
	world.blocks_changed.connect(heard.append)
	world.set_block(Vector3i(40, 50, 3), 3)
	check_eq(heard, [AABB(Vector3(40, 50, 3), Vector3.ONE)])
	world.generate_now()
	check_near(Fixtures.drawn_area(world), area + 41 * 4 + 2, 0.1)


func test_an_explosion_spares_chosen_blocks_and_reports_the_rest():
	world.set_block(AT, chest, 3)
	world.set_block_data(AT, ITEMS)
	var removed := world.explode(world.block_to_local(AT), 3.0, [world.get_block_id("dirt")])
	var index: int = removed.positions.find(AT)
	check_eq([removed.blocks[index], removed.states[index], removed.data], [chest, 3, {AT: ITEMS}])
	check_eq([_content(world), world.get_block(AT + 2 * Vector3i.DOWN)], [[0, 0, {}], 2])
	check_eq(world.explode(Vector3.ZERO, 65.0), {})
	check_contains(world.get_last_error(), "64")


func test_a_block_carries_its_scene_while_a_viewer_is_near():
	var root := Node3D.new()
	var script := GDScript.new()
	script.source_code = SIGN
	script.reload()
	root.set_script(script)
	Fixtures.type_of(world, "chest").scene = PackedScene.new()
	Fixtures.type_of(world, "chest").scene.pack(root)
	root.free()
	var viewer := Fixtures.stream(world)
	world.set_block(AT, chest, 1)
	world.generate_now()
	var scene := world.get_block_scene(AT)
	check_near(scene.global_position, world.block_to_local(AT), 0.001)
	check_near(-scene.global_basis.z, Vector3.LEFT, 0.001)
	world.set_block_data(AT, {"text": "Keep out"})
	await wait_until(func(): return scene.text == "Keep out", 10)
	for place in [Vector3(300, 33, 0), Vector3(9, 33, 9)]:
		viewer.position = place
		world.generate_now()
		check_eq(world.get_block_scene(AT) != null, place.x < 100)
	scene = world.get_block_scene(AT)
	check_eq(scene.text, "Keep out")
	world.set_block(AT, 0)
	world.generate_now()
	await frames(2)
	check(world.get_block_scene(AT) == null and not is_instance_valid(scene))


func _content(of: Object) -> Array:
	return [of.get_block(AT), of.get_block_state(AT), of.get_block_data(AT)]
