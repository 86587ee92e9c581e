extends SceneTree
## Renders each preset from fixed cameras, for `cargo xtask gallery`.

const Shots := preload("shots.gd")
const VIEW_DISTANCE := 4000.0

var options := {"out": "", "filter": ""}


func _initialize():
	for argument in OS.get_cmdline_user_args():
		options[argument.get_slice("=", 0).trim_prefix("--")] = argument.substr(
			argument.find("=") + 1
		)
	root.msaa_3d = Viewport.MSAA_2X
	await process_frame
	for shot_name in shots():
		if options.filter.is_empty() or shot_name.match("*%s*" % options.filter):
			await _shoot(shot_name, shots()[shot_name])
	quit()


func shots() -> Dictionary:
	return Shots.ALL


func make_terrain(preset: String) -> TerrainGenerator:
	var terrain := TerrainGenerator.new()
	terrain.apply_preset(preset)
	return terrain


func _shoot(shot_name: String, shot: Array):
	var stage := Node3D.new()
	root.add_child(stage)
	var outdoors = load("res://common/outdoors.tscn").instantiate()
	outdoors.view_distance = VIEW_DISTANCE
	outdoors.sun_azimuth = shot[5]
	stage.add_child(outdoors)
	var terrain := make_terrain(shot_name.get_slice("-", 0))
	var streamer := ChunkStreamer.new()
	streamer.view_distance = VIEW_DISTANCE
	terrain.add_child(streamer)
	stage.add_child(terrain)
	var camera := Camera3D.new()
	camera.fov = 55.0
	camera.near = maxf(0.15, shot[2] / 50.0)
	camera.far = 1.5 * VIEW_DISTANCE
	var floor_height := (
		terrain.get_height(shot[0], shot[1]) + terrain.get_water_depth(shot[0], shot[1])
	)
	camera.position = Vector3(shot[0], floor_height + shot[2], shot[1])
	camera.rotation_degrees = Vector3(shot[4], shot[3], 0.0)
	stage.add_child(camera)
	terrain.generate_now()
	for frame in 2:
		await RenderingServer.frame_post_draw
	root.get_texture().get_image().save_png(options.out.path_join(shot_name + ".png"))
	print(
		(
			"%s: %d draw calls"
			% [shot_name, Performance.get_monitor(Performance.RENDER_TOTAL_DRAW_CALLS_IN_FRAME)]
		)
	)
	stage.free()
