extends "res://tests/harness/test_case.gd"
## What graphics cards refuse, and a software rasteriser forgives.

const FOLDERS := ["res://addons/worldloom/shaders/", "res://addons/worldloom/extras/"]


func test_every_shader_compiles():
	for path in _shaders():
		check(not load(path).get_shader_uniform_list().is_empty(), path)


func test_no_shader_needs_more_varyings_than_vulkan_guarantees():
	for path in _shaders():
		check(FileAccess.get_file_as_string(path).count("\nvarying ") <= 1, path)


func test_no_power_has_a_base_that_can_be_negative():
	# It is a constant, or a choice between constants.
	var is_safe := RegEx.create_from_string(r"^(max\(|[A-Z_]+,|tint,)")
	for path in _shaders():
		for base in FileAccess.get_file_as_string(path).split("pow(").slice(1):
			check(is_safe.search(base) != null, "%s: pow(%s" % [path, base.left(30)])


func test_no_texture_lookup_has_a_choice_among_its_arguments():
	# The sampler would be made in one block of SPIR-V and used in another, which is not valid.
	var lookups := RegEx.create_from_string(r"\b(?:texture\w*|texelFetch)(\((?:[^()]|(?1))*\))")
	var found := 0
	for path in _shaders():
		for lookup in lookups.search_all(FileAccess.get_file_as_string(path)):
			found += 1
			check(not "?" in lookup.get_string(), "%s: %s" % [path, lookup.get_string()])
	check(found >= 8)


func _shaders() -> Array:
	var paths := []
	for folder in FOLDERS:
		for file in DirAccess.get_files_at(folder):
			if file.ends_with(".gdshader"):
				paths.append(folder + file)
	check(paths.size() >= 8)
	return paths
