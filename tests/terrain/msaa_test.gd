extends "res://tests/harness/picture_case.gd"
## Water reads the depth buffer, which MSAA changes. Forward+ is left out: with MSAA it crashes
## Debian 12's software rasteriser, even in an empty project.
# renderers: gl_compatibility, mobile

const Fixtures := preload("fixtures.gd")


func test_shallows_look_the_same_with_msaa():
	var terrain := Fixtures.bare()
	_set_stage(terrain, Vector3(20, 30, 20), Vector3(60, 0, 60))
	terrain.layers = []
	terrain.sea_enabled = true
	terrain.sea_level = 1.5
	terrain.wave_height = 0.0
	var plain := _mean(await _picture())
	viewport.msaa_3d = Viewport.MSAA_4X
	check_near(_mean(await _picture()), plain, 0.02)
