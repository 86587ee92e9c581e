extends "bake_case.gd"
## A saved bake looks like the generator that it came from.
# renderers: gl_compatibility, gles


func test_a_saved_terrain_looks_like_the_live_one():
	var terrain := preload("res://tests/terrain/fixtures.gd").bare()
	terrain.size = Vector2i(64, 64)
	terrain.vegetation = [TerrainScatterRule.new()]
	terrain.details = [TerrainDetailRule.new()]
	terrain.vegetation[0].clumping = 0.0
	terrain.vegetation[0].wind = 0.0
	terrain.details[0].wind = 0.0
	terrain.details[0].density = 0.3
	var ground := Vector3(32, terrain.get_height(32, 32), 32)
	_set_stage(terrain, ground + Vector3(0, 14, 14), ground)
	var live := await _picture()
	terrain.visible = false
	for standard_materials in [false, true]:
		var baked := _baked(terrain.bake(Rect2i(0, 0, 64, 64), standard_materials))
		var loaded = load(_saved(baked, "%s.scn" % standard_materials)).instantiate()
		viewport.add_child(loaded)
		var picture := await _picture()
		if standard_materials:
			check_near(_mean(picture), _mean(live), 0.06)
		else:
			check(_share_changed(live, picture) < 0.05, str(_share_changed(live, picture)))
			_check_opens_without_the_addon(baked)
		loaded.free()
