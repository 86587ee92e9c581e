extends "../harness/picture_case.gd"
# renderers: gl_compatibility


func test_from_afar_it_takes_few_draw_calls_and_its_rooms_make_no_difference():
	_set_stage(BuildingGenerator.new(), Vector3(10, 6, 45), Vector3(0, 6, 0))
	var with_rooms := await _picture()
	var draw_calls := viewport.get_render_info(
		Viewport.RENDER_INFO_TYPE_VISIBLE, Viewport.RENDER_INFO_DRAW_CALLS_IN_FRAME
	)
	check(draw_calls in range(1, 21), str(draw_calls))
	check(_share_of_background(with_rooms) < 0.8)
	generator.interiors_enabled = false
	check(_share_changed(with_rooms, await _picture()) < 0.002)


func test_a_room_has_a_lit_and_textured_floor():
	var building := BuildingGenerator.new()
	building.apply_preset("cottage")
	var eye: Vector3 = building.get_rooms("bathroom")[0].center + Vector3.UP * 1.6
	_set_stage(building, eye, eye + Vector3(0.1, -1, 0.1))
	var picture := await _picture()
	# A pixel or two may slip between faces that meet at a T.
	check(_share_of_background(picture) < 0.0001)
	check(_mean(picture).g > 0.15 and _contrast(picture) > 0.001, "lit tiles")
