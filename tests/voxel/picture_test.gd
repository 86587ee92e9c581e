extends "res://tests/harness/picture_case.gd"
## What blocks look like. The harness fails a test on any shader error.
# renderers: gl_compatibility, mobile, forward_plus
# timeout: 300

const Fixtures := preload("fixtures.gd")

@onready var world := Fixtures.world()
@onready var top := Fixtures.surface(world, 24, 24)


func test_ground_is_textured_with_no_gaps_and_each_pass_shows():
	_set_stage(world, Vector3(top) + Vector3(0.5, 4, 2), Vector3(top))
	world.chunk_size = 8
	var ground := await _picture()
	var colour := _mean(ground)
	check(colour.g > colour.b * 1.3 and colour.g > colour.r, "not grass: %s" % colour)
	check(_contrast(ground) > 0.004, "untextured: %f" % _contrast(ground))
	check_eq(_share_of_background(ground), 0.0)
	for block in ["water", "leaves"]:
		world.fill_box(top - Vector3i(5, 0, 5), top + Vector3i(5, 0, 5), world.get_block_id(block))
		check(_share_changed(ground, await _picture()) > 0.3, block)


func test_a_users_texture_repeats_once_a_block_over_merged_faces():
	_set_stage(world, Vector3(top) + Vector3(0, 6, 0.01), Vector3(top))
	var image := Image.create_empty(6, 6, false, Image.FORMAT_RGB565)
	image.fill(Color.RED)
	image.fill_rect(Rect2i(3, 0, 3, 6), Color.BLUE)
	var ground: int = world.get_block(top + Vector3i.DOWN)
	world.blocks.filter(func(block): return block.id == ground)[0].top_texture = (
		ImageTexture.create_from_image(image)
	)
	var picture := await _picture()
	for x in range(-3, 3):
		var left := picture.get_pixelv(
			camera.unproject_position(Vector3(top) + Vector3(x + 0.1, 0, 0.5))
		)
		var right := picture.get_pixelv(
			camera.unproject_position(Vector3(top) + Vector3(x + 0.9, 0, 0.5))
		)
		check(left.r > 3 * left.b and right.b > 3 * right.r, str([left, right]))


func test_cutout_needs_no_other_setting():
	_set_stage(world, Vector3(top) + Vector3(0.5, 14, 0.51), Vector3(top) + Vector3(0.5, 0, 0.5))
	var ground := await _picture()
	var image := Image.create_empty(4, 4, false, Image.FORMAT_RGBA8)
	var stone: VoxelWorldBlock = world.blocks.filter(func(block): return block.name == "stone")[0]
	stone.top_texture = ImageTexture.create_from_image(image)
	stone.cutout = true
	world.set_block(top + Vector3i.UP * 12, stone.id)
	check(_share_changed(ground, await _picture()) < 0.01)


func test_creases_are_darker_and_an_ordinary_material_works():
	_set_stage(world, Vector3(top) + Vector3(0.5, 1.5, 0.51), Vector3(top) + Vector3(0.5, 0, 0.5))
	world.set_block(top + Vector3i.DOWN, 0)
	world.material = StandardMaterial3D.new()
	world.material.vertex_color_use_as_albedo = true
	world.material.shading_mode = BaseMaterial3D.SHADING_MODE_UNSHADED
	var plain := _mean(await _picture())
	check(plain.r < 0.97 and plain.r > 0.3 and absf(plain.r - plain.g) < 0.01, str(plain))
	world.material = null
	var shaded := _mean(await _picture())
	world.ambient_occlusion = 0
	var flat := _mean(await _picture())
	check(flat.get_luminance() > shaded.get_luminance() * 1.03, str([shaded, flat]))
