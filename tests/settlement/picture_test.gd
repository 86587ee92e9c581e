extends "../harness/picture_case.gd"
# renderers: gl_compatibility, forward_plus

const Fixtures := preload("fixtures.gd")
const Terrains := preload("../terrain/fixtures.gd")


func test_each_building_has_its_own_level_of_detail_and_casts_a_shadow_in_both():
	var terrain := Fixtures.village()
	terrain.building_detail_distance = 40
	var streamer := Terrains.stream(terrain, 300)
	var house: Dictionary = terrain.get_settlement_buildings(Fixtures.home_of(terrain).id)[0]
	_set_stage(terrain, Vector3.ONE, Vector3.ZERO)
	# It keeps the detail loaded, so that only the camera's distance chooses.
	var viewer := Node3D.new()
	viewport.add_child(viewer)
	viewer.position = house.position + Vector3.UP * 30
	streamer.add_viewer(viewer)
	var sun: DirectionalLight3D = viewport.find_children("*", "Light3D", false, false)[0]
	sun.directional_shadow_max_distance = 150
	var counts := []
	for height in [30.0, 90.0]:
		camera.fov = rad_to_deg(2.0 * atan(14.0 / height))
		var eye: Vector3 = house.position + Vector3.UP * height
		camera.look_at_from_position(eye, house.position, Vector3.FORWARD)
		sun.shadow_enabled = false
		var flat := await _picture()
		sun.shadow_enabled = true
		var shaded := _share_changed(flat, await _picture())
		check(shaded > 0.03, "shadows cover %s from %s m" % [shaded, height])
		counts.append(_colors_in_the_middle(flat))
	check(counts[0] > 3 * counts[1], "tiles, then plain paint: %s colours" % [counts])


func _colors_in_the_middle(image: Image) -> int:
	var colors := {}
	for index in 24 * 24:
		colors[image.get_pixel(116 + index % 24, 84 + floori(index / 24.0))] = true
	return colors.size()
