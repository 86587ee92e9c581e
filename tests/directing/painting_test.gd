extends "res://tests/harness/test_case.gd"

const Terrains := preload("../terrain/fixtures.gd")

const SPOT := Vector3(32, 5, 32)

var terrain := Terrains.meadow(Vector2i(64, 64))


func set_up():
	var desert := TerrainBiome.new()
	desert.name = "desert"
	desert.painted_only = true
	desert.surfaces = [TerrainSurface.new()]
	desert.surfaces[0].name = "dust"
	desert.vegetation = [TerrainScatterRule.new()]
	desert.vegetation[0].density = 500.0
	terrain.biomes = [desert]
	add_child(terrain)


func test_a_painted_biome_brings_its_ground_and_its_plants_and_can_be_taken_away():
	check_eq(terrain.get_instances(Rect2(0, 0, 64, 64)), [])
	check_eq(terrain.paint_biome(SPOT, 30.0, "desert"), OK)
	check_eq([terrain.get_biome(32, 32), terrain.get_surface(32, 32)], [&"desert", &"dust"])
	check_eq([terrain.get_biome(90, 32), terrain.get_surface(90, 32)], [&"", &"grass"])
	check(terrain.get_instances(Rect2(0, 0, 64, 64)).size() > 5)
	check_eq(terrain.paint_biome(SPOT, 30.0), OK)
	check_eq(terrain.get_surface(32, 32), &"grass")
	check_eq(terrain.paint_biome(SPOT, 30.0, "dessert"), ERR_INVALID_PARAMETER)
	check_contains(terrain.get_last_error(), "the names are: desert")


func test_biomes_and_tints_are_kept_in_designs_and_in_saves():
	terrain.begin_design()
	terrain.paint_tint(SPOT, 20.0, Color(0.5, 1, 1))
	terrain.end_design()
	terrain.paint_tint(SPOT, 20.0, Color(0.5, 2, 1))
	terrain.paint_biome(SPOT, 20.0, "desert")
	check_eq(terrain.save_world(scratch_path("save")), OK)
	var loaded := TerrainGenerator.new()
	loaded.design = terrain.design
	check_eq(loaded.get_tint(32, 32), Color(0.5, 1, 1))
	check_eq(loaded.load_world(scratch_path("save")), OK)
	check_eq([loaded.get_tint(32, 32), loaded.get_tint(99, 0)], [Color(0.25, 2, 1), Color.WHITE])
	check_eq(loaded.get_biome(32, 32), &"desert")
	loaded.free()
	check_eq(terrain.paint_tint(SPOT, 20.0, Color(NAN, 1, 1)), ERR_INVALID_PARAMETER)


func test_a_picture_shapes_and_turns_any_brush():
	var picture := Image.create_empty(16, 16, false, Image.FORMAT_RGBA8)
	picture.fill(Color(1, 1, 1, 0))
	picture.fill_rect(Rect2i(8, 0, 8, 16), Color.WHITE)
	check_eq(terrain.set_brush_shape(picture), OK)
	terrain.sculpt(SPOT, 20.0, 3.0, 0.0)
	check_eq([terrain.get_height(42, 32), terrain.get_height(22, 32)], [8.0, 5.0])
	terrain.set_brush_shape(picture, 90.0)
	terrain.paint_surface(SPOT, 20.0, "sand", 1.0, 0.0)
	check_eq([terrain.get_surface(26, 22), terrain.get_surface(26, 42)], [&"sand", &"grass"])
	check_eq(terrain.set_brush_shape(Image.new()), ERR_INVALID_PARAMETER)
	terrain.set_brush_shape(null)
	terrain.sculpt(SPOT, 20.0, 1.0, 0.0)
	check_eq(terrain.get_height(22, 32), 6.0)
