extends "res://tests/harness/test_case.gd"
## Settings files and world.json, as editors and people leave them.

const Fixtures := preload("fixtures.gd")


func test_settings_load_like_clean_ones():
	var path := scratch_path("settings.json")
	for generator in Fixtures.all():
		var clean := _settings_of(generator)
		var variants := _variants(clean)
		for variant in variants:
			Fixtures.write(path, variants[variant])
			var fresh = ClassDB.instantiate(generator.get_class())
			check_eq(fresh.load_settings(path), OK, fresh.get_last_error())
			check(_settings_of(fresh) == clean, "%s, %s" % [generator.get_class(), variant])
			fresh.free()
		generator.free()


func test_saves_load_like_clean_ones():
	for generator in [Fixtures.terrain(), Fixtures.blocks()]:
		var folder := scratch_path(generator.get_class())
		check_eq(generator.save_world(folder), OK)
		var variants := _variants(FileAccess.get_file_as_string(folder + "/world.json"))
		for variant in variants:
			Fixtures.write(folder + "/world.json", variants[variant])
			var fresh = ClassDB.instantiate(generator.get_class())
			check_eq([fresh.load_world(folder), fresh.get_last_error()], [OK, ""], variant)
			check(_settings_of(fresh) == _settings_of(generator), variant)
			fresh.free()
		generator.free()


func test_a_mistake_in_settings_is_placed():
	var path := scratch_path("settings.json")
	var mistakes := {
		'{\n"sead": 1}': 'sead: unknown key; did you mean "seed"?',
		'{"seed": 1,\n"seed": 2}': '"seed" is given twice at line 2',
		'{\r\n"seed": 1,\r\n}': "trailing comma at line 3 column 1",
		'{"seed": 1.5}': "seed: expected a whole number, but found 1.5",
	}
	for generator in Fixtures.all():
		for text in mistakes:
			Fixtures.write(path, text.to_utf8_buffer())
			check_eq(generator.load_settings(path), ERR_PARSE_ERROR)
			check_contains(generator.get_last_error(), "settings.json: ")
			check_contains(generator.get_last_error(), mistakes[text])
			check_eq(generator.seed, Fixtures.SEED)
		generator.free()


func test_a_mistake_in_a_save_is_placed():
	var mistakes := [
		['"model"', '"modle"', 'modle: unknown key; did you mean "model"?'],
		['"size"', '"sise"', 'settings.sise: unknown key; did you mean "size"?'],
		['"size"', '"layers": [], "size"', '"layers" is given twice at line'],
		['"model":', '"model"', "line 5 column"],
	]
	for generator in [Fixtures.terrain(), Fixtures.blocks()]:
		var folder := scratch_path(generator.get_class())
		generator.save_world(folder)
		var clean := FileAccess.get_file_as_string(folder + "/world.json")
		for mistake in mistakes:
			var text := clean.replace(mistake[0], mistake[1])
			Fixtures.write(folder + "/world.json", text.to_utf8_buffer())
			check(generator.load_world(folder) != OK)
			check_contains(generator.get_last_error(), "world.json: ")
			check_contains(generator.get_last_error(), mistake[2])
		generator.free()


func _settings_of(generator: Node) -> String:
	var path := scratch_path("written.json")
	check_eq(generator.save_settings(path), OK, generator.get_last_error())
	return FileAccess.get_file_as_string(path)


func _variants(clean: String) -> Dictionary:
	var windows := clean.replace("\n", "\r\n")
	var floats := RegEx.create_from_string("(?m)( -?\\d+)(,?)$").sub(clean, "$1.0$2", true)
	var upper := clean
	var names := RegEx.create_from_string('"(type|blend|roof_type)": "\\w+"|"\\w+":')
	for found in names.search_all(clean):
		upper = upper.replace(found.get_string(), found.get_string().to_upper())
	check(floats.contains('"seed": 3.0') and upper.contains('"SEED"'))
	var big_endian := clean.to_utf16_buffer()
	for index in range(0, big_endian.size(), 2):
		big_endian.encode_u16(index, big_endian[index] << 8 | big_endian[index + 1])
	return {
		"UTF-8 with a mark": PackedByteArray([0xEF, 0xBB, 0xBF]) + windows.to_utf8_buffer(),
		"UTF-16 with a mark": PackedByteArray([0xFF, 0xFE]) + windows.to_utf16_buffer(),
		"big-endian UTF-16": big_endian,
		"3.0 for 3": floats.to_utf8_buffer(),
		"capitals": upper.to_utf8_buffer(),
	}
