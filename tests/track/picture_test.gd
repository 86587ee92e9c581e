extends "../harness/test_case.gd"
# renderers: gl_compatibility

const Fixtures := preload("fixtures.gd")
const SIZE := Vector2i(512, 512)

var viewport := SubViewport.new()
var track := Fixtures.endless("simplex_rising")
var camera: Camera2D


func _ready():
	viewport.size = SIZE
	viewport.transparent_bg = true
	viewport.render_target_update_mode = SubViewport.UPDATE_ALWAYS
	add_child(viewport)
	viewport.add_child(track)
	camera = Fixtures.camera(viewport)


func test_the_ground_is_drawn_at_its_height_with_no_gap_near_and_far():
	# No blades of grass stand above this one.
	track.look = TrackGenerator2D.LOOK_SAND
	# Each view has a join of chunks in it.
	for x in [2048, -30_720, 1_000_400]:
		var image := await _picture_at(x)
		var corner := camera.position - Vector2(SIZE) / 2
		var wrong := []
		for column in SIZE.x:
			var row := -track.get_height(corner.x + column + 0.5) - corner.y
			var alpha := func(y): return image.get_pixel(column, clampi(y, 0, SIZE.y - 1)).a
			if row > 3 and row < SIZE.y - 3:
				if alpha.call(row - 2) > 0.1 or alpha.call(row + 2) < 0.9 or alpha.call(511) < 1:
					wrong.append(column)
		check_eq(wrong, [], "at %d" % x)
		check(image.get_pixel(256, 500).r > image.get_pixel(256, 500).b + 0.1, "it is sandy")


func test_an_atlas_texture_shows_only_its_region():
	var sheet := Image.create_empty(64, 64, false, Image.FORMAT_RGBA8)
	sheet.fill(Color.RED)
	sheet.fill_rect(Rect2i(16, 16, 16, 16), Color.BLUE)
	track.fill_texture = AtlasTexture.new()
	track.fill_texture.atlas = ImageTexture.create_from_image(sheet)
	track.fill_texture.region = Rect2(16, 16, 16, 16)
	track.fill_shading = 0
	var image := await _picture_at(0)
	check_eq(range(SIZE.x).filter(func(x): return image.get_pixel(x, 480) != Color.BLUE), [])


func test_own_textures_and_tints_replace_the_look():
	var white := Image.create_empty(8, 8, false, Image.FORMAT_RGBA8)
	white.fill(Color.WHITE)
	track.fill_texture = ImageTexture.create_from_image(white)
	track.edge_texture = track.fill_texture
	track.fill_tint = Color.BLUE
	track.edge_tint = Color.RED
	track.fill_shading = 0
	track.edge_width = 40
	track.edge_overhang = 0.5
	var image := await _picture_at(0)
	var column := [230, 240, 272, 280].map(func(row): return image.get_pixel(256, row))
	check_eq(column, [Color(0, 0, 0, 0), Color.RED, Color.RED, Color.BLUE])


func _picture_at(x: int) -> Image:
	camera.position = Vector2(x, roundf(-track.get_height(x)))
	check_eq(track.generate_now(), OK)
	for frame in 2:
		await RenderingServer.frame_post_draw
	return viewport.get_texture().get_image()
