extends "test_case.gd"
## The base of tests that look at what a generator draws, against a magenta sky.

const BACKGROUND := Color.MAGENTA

var viewport: SubViewport
var camera: Camera3D
var generator: Node3D


func _set_stage(subject: Node3D, eye: Vector3, target: Vector3):
	# While Forward+ swaps in a newly compiled shader, the depths of its two passes can differ, and
	# the background shows through.
	ProjectSettings.set_setting("rendering/driver/depth_prepass/enable", false)
	generator = subject
	viewport = SubViewport.new()
	viewport.size = Vector2i(256, 192)
	viewport.own_world_3d = true
	add_child(viewport)
	camera = Camera3D.new()
	camera.fov = 60
	camera.near = 0.2
	camera.environment = Environment.new()
	camera.environment.background_mode = Environment.BG_COLOR
	camera.environment.background_color = BACKGROUND
	camera.environment.ambient_light_source = Environment.AMBIENT_SOURCE_COLOR
	camera.environment.ambient_light_color = Color.GRAY
	camera.environment.reflected_light_source = Environment.REFLECTION_SOURCE_DISABLED
	viewport.add_child(camera)
	camera.look_at_from_position(eye, target)
	var sun := DirectionalLight3D.new()
	sun.rotation_degrees.x = -50
	viewport.add_child(sun)
	viewport.add_child(generator)


func _picture() -> Image:
	check_eq(generator.generate_now(), OK)
	viewport.render_target_update_mode = SubViewport.UPDATE_ALWAYS
	for frame in 2:
		await RenderingServer.frame_post_draw
	viewport.render_target_update_mode = SubViewport.UPDATE_DISABLED
	return viewport.get_texture().get_image()


## The pixels of the lower half, where the ground is, unless `top` says otherwise.
func _pixels(image: Image, top := 96) -> Array:
	return range(top * 256, 192 * 256).map(
		func(index): return image.get_pixel(index & 255, index >> 8)
	)


func _mean(image: Image) -> Color:
	var pixels := _pixels(image)
	return pixels.reduce(func(sum, pixel): return sum + pixel) / pixels.size()


func _contrast(image: Image) -> float:
	var pixels := _pixels(image)
	var steps := range(1, pixels.size()).map(
		func(index): return absf(pixels[index].g - pixels[index - 1].g)
	)
	return steps.reduce(func(sum, step): return sum + step) / steps.size()


func _share_of_background(image: Image) -> float:
	var pixels := _pixels(image, 0)
	return (
		pixels.filter(func(pixel): return pixel.b > 0.9 and pixel.g < 0.1).size()
		/ float(pixels.size())
	)


func _share_changed(before: Image, after: Image) -> float:
	var old := _pixels(before, 0)
	var new := _pixels(after, 0)
	return (
		range(old.size()).filter(func(i): return absf(old[i].g - new[i].g) > 0.04).size()
		/ float(old.size())
	)


## The share of pixels whose colours are clearly unlike.
func _share_differing(first: Image, second: Image) -> float:
	var pairs := [_pixels(first, 0), _pixels(second, 0)]
	var differs := func(index): return _distance(pairs[0][index], pairs[1][index]) > 0.12
	return range(pairs[0].size()).filter(differs).size() / float(pairs[0].size())
