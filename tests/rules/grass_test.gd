# renderers: gl_compatibility
extends "res://tests/harness/test_case.gd"

const Terrains := preload("../terrain/fixtures.gd")

var _camera := Camera3D.new()
var _rule := TerrainDetailRule.new()
var _terrain := Terrains.meadow(Vector2i(32, 32))


func set_up():
	var red := Image.create_empty(4, 4, false, Image.FORMAT_RGBA8)
	red.fill(Color.RED)
	_rule.texture = ImageTexture.create_from_image(red)
	var plain := {density = 0.05, max_rotation = 0, tilt = 0, wind = 0, root_blend = 0}
	for property in plain:
		_rule.set(property, plain[property])
	_terrain.details = [_rule]
	add_child(_camera)
	add_child(_terrain)
	_camera.environment = Environment.new()
	_camera.environment.ambient_light_source = Environment.AMBIENT_SOURCE_COLOR
	_camera.environment.ambient_light_color = Color.WHITE


func test_a_billboard_shows_its_face_from_every_side():
	_rule.billboard = true
	var along := await _red_pixels(Vector3(0, 2, 30))
	var across := await _red_pixels(Vector3(30, 2, 0))
	check(along > 200 and absf(along - across) < 0.3 * along, "%d and %d" % [along, across])


func test_width_and_height_have_ranges_of_their_own():
	_rule.min_scale = 1.0
	_rule.max_scale = 1.0
	_rule.width_range = Vector2(0.2, 0.4)
	_rule.height_range = Vector2(2, 3)
	await _red_pixels(Vector3(0, 2, 30))
	var grass: MultiMesh = Terrains.shown(_terrain, "MultiMeshInstance3D")[0].multimesh
	var heights := []
	for index in grass.instance_count:
		var size := grass.get_instance_transform(index).basis.get_scale()
		check(size.x >= 0.2 and size.x <= 0.4 and is_equal_approx(size.x, size.z), str(size))
		heights.append(size.y)
	check_near(Vector2(heights.min(), heights.max()), Vector2(2.1, 2.9), 0.15)


func _red_pixels(offset: Vector3) -> int:
	_camera.look_at_from_position(Vector3(16, 5, 16) + offset, Vector3(16, 5, 16))
	_terrain.generate_now()
	for frame in 2:
		await RenderingServer.frame_post_draw
	var picture := get_viewport().get_texture().get_image()
	var count := 0
	for y in picture.get_height():
		for x in picture.get_width():
			var color := picture.get_pixel(x, y)
			count += int(color.r > 0.3 and color.g < 0.1)
	return count
