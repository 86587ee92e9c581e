extends "res://tests/harness/picture_case.gd"
## What the terrain looks like. The harness fails a test on any shader error.
# renderers: gl_compatibility, mobile, forward_plus
# timeout: 300

const Fixtures := preload("fixtures.gd")

@onready var terrain := Fixtures.bare()


func test_ground_is_textured_and_plants_and_water_show():
	_set_stage(terrain, Vector3(20, 1.7, 20), Vector3(30, 0, 30))
	terrain.layers = []
	var ground := await _picture()
	var colour := _mean(ground)
	check(colour.g > colour.b * 1.3 and colour.g > colour.r, "not grass: %s" % colour)
	check(_contrast(ground) > 0.01, "untextured: %f" % _contrast(ground))
	terrain.details = [TerrainDetailRule.new()]
	var meadow := await _picture()
	check(_share_changed(ground, meadow) > 0.2, "no grass")
	terrain.details = []
	terrain.sea_enabled = true
	terrain.sea_level = 1.2
	terrain.water_clarity = 0.5
	terrain.wave_height = 0.0
	terrain.deep_color = Color.BLUE
	var sea := _mean(await _picture())
	check(sea.b > sea.g, "no water: %s" % sea)
	terrain.sea_enabled = false
	terrain.vegetation = [TerrainScatterRule.new()]
	terrain.vegetation[0].clumping = 0.0
	camera.rotation.x = 0.3
	check(_share_of_background(await _picture()) < 0.7, "no trees")


func test_get_surface_names_what_is_drawn_from_users_textures_of_mixed_formats():
	_set_stage(terrain, Vector3(64, 90, 64), Vector3(64, 0, 63.99))
	var colours := {&"red": Color.RED, &"green": Color.GREEN, &"blue": Color.BLUE}
	var formats := [Image.FORMAT_RGB565, Image.FORMAT_RGBAF, Image.FORMAT_RGB8]
	for index in 3:
		var image := Image.create_empty([5, 64, 700][index], 64, index == 1, formats[index])
		image.fill(colours.values()[index])
		if index == 1:
			image.convert(Image.FORMAT_RGBA8)
			image.compress(Image.COMPRESS_S3TC)
		var surface := TerrainSurface.new()
		surface.name = colours.keys()[index]
		surface.albedo_texture = ImageTexture.create_from_image(image)
		surface.min_height = 10.0 + 3.0 * index
		surface.height_blend = 1.0
		terrain.surfaces.append(surface)
	var picture := await _picture()
	var compared := {}
	for step in 900:
		var spot := Fixtures.on_ground(
			terrain, 34.5 + step % 30 * 2, 34.5 + floorf(step / 30.0) * 2
		)
		var surface := terrain.get_surface(spot.x, spot.z)
		# A pixel cannot speak for a near tie, or for a slope that is seen edge on.
		var facing := terrain.get_normal(spot.x, spot.z).dot(spot.direction_to(camera.position))
		var is_clear := func(offset):
			return (
				terrain.get_surface_weights(spot.x + offset.x, spot.z + offset.y).get(surface, 0)
				> 0.6
			)
		if (
			facing > 0.5
			and [Vector2.ZERO, Vector2.LEFT, Vector2.RIGHT, Vector2.UP, Vector2.DOWN].all(is_clear)
		):
			var pixel := picture.get_pixelv(camera.unproject_position(spot))
			check_eq(
				colours.keys()[Vector3(pixel.r, pixel.g, pixel.b).max_axis_index()],
				surface,
				str(spot)
			)
			compared[surface] = true
	check_eq(compared.size(), 3)


func test_no_crack_shows_between_levels_and_swapping_them_changes_nothing():
	_set_stage(terrain, Vector3(0, 45, 0), Vector3(200, 0, 130))
	camera.fov = 14
	camera.look_at(Vector3(170, 15, 110))
	terrain.layers[0].scale = Vector2(150, 150)
	var streamer := Fixtures.stream(terrain, 1500)
	var normal := await _picture()
	check_eq(_share_of_background(normal), 0.0)
	var chunk_count := Fixtures.shown(terrain).size()
	streamer.add_viewer(camera)
	var second := Node3D.new()
	viewport.add_child(second)
	second.position = Vector3(105, 30, 70)
	streamer.add_viewer(second)
	var finer := await _picture()
	check(Fixtures.shown(terrain).size() > chunk_count)
	check(_share_changed(normal, finer) < 0.02, "%f changed" % _share_changed(normal, finer))


func test_the_material_can_be_replaced():
	_set_stage(terrain, Vector3(64, 60, 64), Vector3(64, 0, 63))
	var shader := Shader.new()
	var code: String = load("res://addons/worldloom/shaders/terrain.gdshader").code
	shader.code = (
		code
		. replace("const float PERIOD", "uniform vec3 test_color;\nconst float PERIOD")
		. replace("ALBEDO = ", "ALBEDO = test_color * ")
	)
	terrain.material = ShaderMaterial.new()
	terrain.material.shader = shader
	terrain.material.set_shader_parameter("test_color", Vector3(0, 0, 8))
	var blue := _mean(await _picture())
	terrain.material.set_shader_parameter("test_color", Vector3(4, 0, 0))
	var red := _mean(await _picture())
	terrain.material = StandardMaterial3D.new()
	terrain.material.albedo_color = Color.GREEN
	var green := _mean(await _picture())
	check(
		blue.b > 2 * blue.g and red.r > 2 * red.g and green.g > 2 * green.r, str([blue, red, green])
	)
