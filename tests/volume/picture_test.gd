extends "../harness/picture_case.gd"
# renderers: gl_compatibility, mobile, forward_plus
# timeout: 400

const Fixtures := preload("fixtures.gd")
const Terrains := preload("../terrain/fixtures.gd")


func test_no_sky_shows_through_the_joins_at_any_distance():
	var terrain := Terrains.bare()
	Terrains.stream(terrain, 1500.0)
	var random := RandomNumberGenerator.new()
	random.seed = 2
	for number in 120:
		var at := Terrains.on_ground(
			terrain, random.randf_range(-90, 90), random.randf_range(-90, 90)
		)
		terrain.call("fill" if number % 3 == 0 else "dig", at, random.randf_range(2.0, 14.0))
	_set_stage(terrain, Vector3.ONE, Vector3.ZERO)
	camera.far = 3000.0
	for distance in [70.0, 130.0, 260.0, 600.0]:
		camera.fov = minf(50.0, rad_to_deg(2.0 * atan(70.0 / distance)))
		camera.look_at_from_position(Vector3(0.5, 0.8, 0.33) * distance, Vector3.ZERO)
		check_eq(_share_of_background(await _picture()), 0.0, "from %s m" % distance)


func test_a_cavern_is_closed_dry_and_dark_until_a_torch_lights_it():
	var terrain := Fixtures.bare("caverns")
	Terrains.stream(terrain, 200.0)
	var path: PackedVector3Array = Fixtures.nearest_cave(terrain).path
	_set_stage(terrain, path[-1] + Vector3.UP * 1.7, path[-4])
	var dark := await _picture()
	check_eq(_share_of_background(dark), 0.0)
	check(_mean(dark).get_luminance() < 0.03, "in the dark it is %s" % _mean(dark))
	var torch := OmniLight3D.new()
	torch.omni_range = 25.0
	torch.light_energy = 3.0
	camera.add_child(torch)
	var lit := await _picture()
	check(_mean(lit).get_luminance() > 0.15, "by a torch it is %s" % _mean(lit))


func test_the_sea_is_not_drawn_in_a_cellar_that_reaches_below_it():
	var terrain := Terrains.meadow(Vector2i(64, 64))
	terrain.layers = [Terrains.flat(20)]
	terrain.sea_enabled = true
	terrain.sea_level = 0.0
	terrain.dig(Vector3(32, 0, 32), 10.0)
	_set_stage(terrain, Vector3(28, 4, 32), Vector3(34, -6, 32))
	var torch := OmniLight3D.new()
	torch.omni_range = 25.0
	camera.add_child(torch)
	var with_sea := await _picture()
	terrain.sea_enabled = false
	check_eq(_share_differing(with_sea, await _picture()), 0.0)
	check_eq(terrain.get_water_depth_at(Vector3(32, -5, 32)), 0.0)


func test_a_tunnels_mouth_and_a_hole_show_from_a_kilometre_away():
	var terrain := Fixtures.ridge()
	Terrains.stream(terrain, 1500.0)
	_set_stage(terrain, Vector3(-970, 200, 32), Vector3(21, 8, 32))
	camera.fov = 2.0
	camera.near = 10.0
	camera.far = 3000.0
	var seen := func(image, at): return image.get_pixelv(camera.unproject_position(at))
	var before := _pixels(await _picture(), 0)
	terrain.dig_capsule(Vector3(14, 8, 32), Vector3(40, 8, 32), 3.0)
	var after := _pixels(await _picture(), 0)
	var dark := range(after.size()).filter(func(it): return after[it].g < 0.6 * before[it].g)
	check(dark.size() > 300, "only %d pixels are dark, at 30 to the square metre" % dark.size())
	terrain.cut_hole(Vector3(-40, 5, 32), 5.0)
	camera.look_at_from_position(Vector3(-40, 1000, 32), Vector3(-40, 5, 32), Vector3.FORWARD)
	check_near(seen.call(await _picture(), Vector3(-40, 5, 32)), BACKGROUND, 0.05)
