extends "res://tests/harness/test_case.gd"
## Heightmaps as other tools write them. The heightmap crate tests each format in depth.

const HEADER := "NCOLS 3\r\nNROWS 2\r\nXLLCORNER 0\r\nYLLCORNER 0\r\nCELLSIZE 25\r\n"
const GRID := HEADER + "10 20 30\r\n10 20 30\r\n"

var terrain: TerrainGenerator


func set_up():
	terrain = preload("fixtures.gd").bare()


func tear_down():
	terrain.free()


func test_fractions_that_overshoot_are_fractions_unless_the_user_says_otherwise():
	var ramp := _ramp(Image.FORMAT_RF, func(x): return Color(x / 63.0 * 1.04, 0, 0))
	var path := scratch_path("brush.exr")
	# Export templates cannot write EXR.
	if ramp.save_exr(path, true) != OK:
		path = scratch_path("brush.r32")
		FileAccess.open(path, FileAccess.WRITE).store_buffer(ramp.get_data())
	check_eq(terrain.preview_heightmap(path).encoding, "fraction")
	check_eq(terrain.import_heightmap(path, 0, 500), OK)
	check_near(terrain.get_height(63, 5), 520.0, 0.1)
	check_eq(terrain.import_heightmap(path, 0, 500, 0, "", "metres"), OK)
	check_near(terrain.get_height(63, 5), 1.04, 0.001)


func test_map_tiles_give_the_heights_in_their_colours():
	var codes := {
		"terrain_rgb": func(x): return (10200 + x * 20) * 10,
		"terrarium": func(x): return (32968 + x * 20) * 256,
	}
	for encoding in codes:
		var path := scratch_path(encoding + ".png")
		var colour := func(x): return Color.hex(codes[encoding].call(x) << 8 | 255)
		_ramp(Image.FORMAT_RGB8, colour).save_png(path)
		check_eq(terrain.preview_heightmap(path).encoding, encoding)
		check_eq(terrain.import_heightmap(path, 0, 0), OK)
		check_near(terrain.get_height(63, 5), 1460.0, 0.01, encoding)


func test_a_zipped_survey_has_its_scale_only_when_asked():
	var path := scratch_path("download.zip")
	var zip := ZIPPacker.new()
	zip.open(path)
	for member in [["readme.txt", "A survey"], ["data/tile.asc", GRID]]:
		zip.start_file(member[0])
		zip.write_file(member[1].to_utf8_buffer())
		zip.close_file()
	zip.close()
	check_eq(terrain.preview_heightmap(path).cell_size, Vector2(25, 25))
	check_eq([terrain.import_heightmap(path, 0, 0), terrain.size], [OK, Vector2i(2, 1)])
	check_eq([terrain.import_survey(path), terrain.size], [OK, Vector2i(50, 25)])
	check_eq(terrain.get_height(25, 0), 20.0)


func test_a_picture_is_no_survey_and_an_unknown_encoding_is_refused():
	var path := scratch_path("plain.png")
	_ramp(Image.FORMAT_L8, func(x): return Color.from_hsv(0, 0, x / 63.0)).save_png(path)
	check(terrain.import_survey(path) != OK)
	check_contains(terrain.get_last_error(), "states no cell size")
	check(terrain.import_heightmap(path, 0, 1, 0, "", "yards") != OK)
	check_contains(terrain.get_last_error(), '"terrarium"')


func _ramp(format: Image.Format, colour_at: Callable) -> Image:
	var image := Image.create_empty(64, 64, false, format)
	for x in 64:
		image.fill_rect(Rect2i(x, 0, 1, 64), colour_at.call(x))
	return image
