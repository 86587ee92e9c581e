extends "res://tests/harness/test_case.gd"


func test_generated_water_is_built_and_answers_queries_only_while_enabled():
	var terrain := TerrainGenerator.new()
	terrain.seed = 1
	terrain.vegetation = []
	terrain.details = []
	check(not terrain.rivers_enabled)
	check_eq(_wet_places(terrain), [])

	terrain.rivers_enabled = true
	var wet := _wet_places(terrain)
	if not check(wet.size() > 3, "the land has lakes"):
		return
	add_child(terrain)
	check_eq(terrain.generate_now(), OK)
	check_eq(terrain.save_settings(scratch_path("rivers.json")), OK)

	terrain.rivers_enabled = false
	check_eq(terrain.get_water_depth(wet[0].x, wet[0].y), 0.0)
	check_eq(terrain.load_settings(scratch_path("rivers.json")), OK)
	check_eq(_wet_places(terrain), wet)


func _wet_places(terrain: TerrainGenerator) -> Array:
	var places := []
	for x in range(0, 1024, 32):
		for z in range(0, 1024, 32):
			if terrain.get_water_depth(x, z) > 0.0:
				places.append(Vector2(x, z))
	return places
