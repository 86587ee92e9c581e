extends "../harness/picture_case.gd"
# renderers: gl_compatibility, mobile, forward_plus

const Fixtures := preload("fixtures.gd")


func test_roads_and_rivers_show_from_near_and_far():
	var terrain := Fixtures.meadow(Vector2i(128, 128))
	for path in [TerrainRoad.new(), TerrainRiver.new()]:
		var along := Vector3.RIGHT if path is TerrainRoad else Vector3.BACK
		path.curve = Curve3D.new()
		path.curve.add_point(-64 * along)
		path.curve.add_point(64 * along)
		path.position = Vector3(67, 0, 67)
		terrain.add_child(path)
	_set_stage(terrain, Vector3.ONE, Vector3.ZERO)
	for height in [60.0, 700.0]:
		camera.fov = rad_to_deg(2.0 * atan(40.0 / height))
		camera.look_at_from_position(Vector3(67, height, 67), Vector3(67, 0, 67), Vector3.FORWARD)
		var image := await _picture()
		var blueness := func(x, z):
			var color := image.get_pixelv(camera.unproject_position(Vector3(x, 5, z)))
			return color.b / color.g
		check(blueness.call(40, 40) < 0.6, "grass from %s m" % height)
		check(blueness.call(40, 68) > 0.9, "the road from %s m" % height)
		check(blueness.call(67, 40) > 0.75, "the river from %s m" % height)
