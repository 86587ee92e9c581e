extends "res://tests/harness/test_case.gd"
## Structures and biomes, as Resources.

const Fixtures := preload("fixtures.gd")
## Two grey posts from one model, under a red beam.
const GATE := "res://tests/voxel/gate.vox"
const AROUND := AABB(Vector3(-300, 0, -300), Vector3(600, 300, 600))

@onready var world := Fixtures.yard()


func set_up():
	add_child(world)


func test_an_imported_file_is_pasted_with_the_nearest_blocks_or_its_own_colours():
	var gate := VoxelWorldStructure.new()
	check_eq(
		[gate.import_vox(GATE), gate.get_size(), gate.get_block_count()],
		[OK, Vector3i(4, 4, 1), 10]
	)
	check_eq(world.paste_structure(gate, Vector3i(5, 32, 5), 1), OK)
	var beam := Vector3i(5, 35, 7)
	check_eq(
		[world.get_block(Vector3i(5, 32, 8)), world.get_block(beam)],
		[3, world.get_block_id("brick")]
	)
	check_eq([gate.match_colors(world), gate.set_color_block(1, 13)], [OK, OK])
	check_eq(
		[gate.get_block(Vector3i.ZERO), gate.set_color_block(9, 1)], [13, ERR_INVALID_PARAMETER]
	)
	world.blocks.append_array(gate.create_color_blocks(200))
	world.paste_structure(gate, Vector3i(5, 32, 5), 1)
	var shown := world.get_block_image(world.get_block(beam)).get_pixel(9, 9)
	check_near(shown, gate.get_colors()[2], 0.06)


func test_a_damaged_file_is_refused_and_the_structure_stays():
	var gate := VoxelWorldStructure.new()
	gate.import_vox(GATE)
	var path := scratch_path("torn.vox")
	FileAccess.open(path, FileAccess.WRITE).store_buffer(
		FileAccess.get_file_as_bytes(GATE).slice(0, 90)
	)
	for case in [
		[path, "cut short"],
		[scratch_path("none.vox"), "none.vox"],
		[get_script().resource_path, "not a MagicaVoxel"]
	]:
		check(gate.import_vox(case[0]) != OK)
		check_contains(gate.get_last_error(), case[1])
	check_eq(gate.get_block_count(), 10)
	for structure in [null, VoxelWorldStructure.new()]:
		check_eq(world.paste_structure(structure, Vector3i.ZERO), ERR_INVALID_PARAMETER)


func test_a_copy_is_stored_as_a_resource_and_stands_all_over_the_world():
	world.fill_box(Vector3i(1, 32, 1), Vector3i(3, 36, 3), world.get_block_id("brick"))
	var path := scratch_path("tower.tres")
	ResourceSaver.save(world.copy_structure(Vector3i(1, 32, 1), Vector3i(3, 36, 3)), path)
	world.structures.append(load(path))
	Fixtures.stream(world)
	var found := world.get_structures(AROUND)
	check(found.size() > 12)
	for site in found:
		check_eq([site.name, world.get_block(site.position + 4 * Vector3i.UP)], [&"structure", 14])
	check_eq(world.save_settings(scratch_path("world.json")), OK)
	world.structures = []
	check_eq(
		[world.load_settings(scratch_path("world.json")), world.get_structures(AROUND)], [OK, found]
	)


func test_a_users_biome_joins_those_of_the_overworld():
	world.apply_preset("overworld")
	Fixtures.stream(world)
	var biome := VoxelWorldBiome.new()
	biome.name = "brickfield"
	biome.top_block = world.get_block_id("brick")
	world.biomes.append(biome)
	var tops := {}
	for x in range(0, 12_000, 97):
		var hit := world.raycast(Vector3(x + 0.5, 400, 0.5), Vector3.DOWN, 400)
		tops.get_or_add(world.get_biome(x, 0), []).append(hit.block)
	check(tops.size() >= 8, str(tops.keys()))
	check(biome.top_block in tops[&"brickfield"] and not biome.top_block in tops[&"forest"])
	world.chunk_size = 24
	expect_error("chunk_size")
	check_contains(world.get_settings_problem(), "horizon_enabled")
	await frames(2)
