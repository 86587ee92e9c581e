@tool
# editor: true
extends "res://tests/harness/editor_case.gd"

const Fixtures := preload("fixtures.gd")


func test_the_preview_follows_the_2d_view_and_not_the_scenes_camera():
	await open_new_scene(Node2D.new())
	EditorInterface.set_main_screen_editor("2D")
	var track := Fixtures.endless()
	var streamer: ChunkStreamer = track.get_node("Streamer")
	track.placement_rules = [Fixtures.rule(500)]
	add_to_scene(track)
	Fixtures.camera(scene, -90_000)
	await frames(2)
	# This is how the editor pans and zooms. It sets it again when it next draws.
	var view := EditorInterface.get_editor_viewport_2d()
	view.global_canvas_transform = Transform2D(0, Vector2.ONE * 0.02, 0, Vector2(-4000, 0))
	check_eq(track.generate_now(), OK)
	for x in [200_000, 200_000 + 50 * view.size.x]:
		check(streamer.is_ready_at(Vector2(x, 0)), "at %d" % x)
	check(not streamer.is_ready_at(Vector2(-90_000, 0)))
	check_eq(save().get_string_from_utf8().count("[node "), 2, "no chunk or copy is saved")
