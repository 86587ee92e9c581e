extends "res://tests/harness/test_case.gd"
## Old saves in a game that has been updated.

const Terrains := preload("../terrain/fixtures.gd")
const Voxels := preload("../voxel/fixtures.gd")
const EDIT := Vector3i(1, 100, 1)


class Ore:
	extends VoxelWorldBlock
	var hardness := 5


func test_load_world_keeps_the_games_own_resources():
	var world := _mine()
	var gold: Ore = world.blocks[-1]
	gold.set_meta("price", 9)
	world.save_world(scratch_path("slot"))
	check_eq(world.load_world(scratch_path("slot")), OK)
	check(world.blocks[-1] == gold)
	check_eq([gold.hardness, gold.get_meta("price"), world.get_save_warnings().size()], [5, 9, 0])


func test_load_world_names_what_it_replaces():
	_mine().save_world(scratch_path("slot"))
	var updated := _updated_mine()
	expect_error("load_edits keeps the game's settings")
	check_eq(updated.load_world(scratch_path("slot")), OK)
	for place in ["layers", "blocks"]:
		check_contains(updated.get_save_warnings()[0], place)


func test_load_edits_puts_the_players_work_on_the_updated_blocks():
	var old := _mine()
	old.seed = 77
	old.set_block(EDIT, 100)
	old.set_game_data({"level": 3})
	old.save_world(scratch_path("slot"))
	var updated := _updated_mine()
	var layers: Array = updated.layers.duplicate()
	check_eq(
		[updated.load_edits(scratch_path("slot")), updated.get_save_warnings().size()], [OK, 0]
	)
	check_eq(
		[updated.seed, updated.get_block(EDIT), updated.get_game_data()], [77, 100, {"level": 3}]
	)
	check_eq([updated.layers, updated.blocks[-1].name], [layers, "rich gold"])
	check_eq(updated.save_world(scratch_path("slot")), OK)
	check_eq(
		[updated.load_world(scratch_path("slot")), updated.get_save_warnings().size()], [OK, 0]
	)


func test_load_edits_keeps_the_updates_ground_surfaces_and_pads():
	var old := Terrains.meadow(Vector2i(128, 128))
	old.sculpt(Vector3(30, 0, 30), 5, 2)
	old.paint_surface(Vector3(30, 0, 30), 5, "sand")
	old.save_world(scratch_path("slot"))
	old.free()
	var updated := Terrains.meadow(Vector2i(128, 128))
	updated.layers = [Terrains.flat(20)]
	var moss := TerrainSurface.new()
	moss.name = "moss"
	updated.surfaces.insert(1, moss)
	var pad := TerrainPad.new()
	pad.position = Vector3(90, 21, 90)
	updated.add_child(pad)
	add_child(updated)
	check_eq(updated.load_edits(scratch_path("slot")), OK)
	check_eq([updated.get_height(30, 30), updated.get_surface(30, 30)], [22.0, &"sand"])
	check_eq([updated.get_height(5, 100), updated.get_surface(5, 100)], [20.0, &"moss"])
	check_near(updated.get_height(90, 90), 21.0, 0.01)


func test_load_edits_refuses_another_kind_of_world():
	_mine().save_world(scratch_path("slot"))
	var terrain := Terrains.bare()
	check(terrain.load_edits(scratch_path("slot")) != OK)
	check_contains(terrain.get_last_error(), "voxel")
	terrain.free()


func _mine() -> VoxelWorld:
	var world := Voxels.world()
	var gold := Ore.new()
	gold.id = 100
	gold.name = "gold"
	world.blocks.append(gold)
	add_child(world)
	return world


func _updated_mine() -> VoxelWorld:
	var world := _mine()
	world.blocks[-1].name = "rich gold"
	var vein := VoxelWorldLayer.new()
	vein.block = 100
	vein.probability = 0.05
	world.layers.append(vein)
	return world
