extends "../harness/test_case.gd"

const Fixtures := preload("fixtures.gd")

var track := TrackGenerator2D.new()


func _ready():
	add_child(track)


func test_a_new_node_builds_itself_within_a_new_scenes_view():
	var finished := []
	track.generation_finished.connect(finished.append.bind(true))
	await wait_until(func(): return finished, 20)
	for x in range(0, 1152, 64):
		check(-track.get_height(x) > 50 and -track.get_height(x) < 600, "at %d" % x)
	check_eq(track.get_child_count(), 0, "chunks are internal")
	check_eq(TrackGenerator2D.PIXELS_PER_METER, 50)


func test_there_are_nine_presets_and_each_is_different():
	var heights := {}
	for preset in track.get_preset_names():
		check_eq(track.apply_preset(preset), OK)
		heights[track.get_height(5000)] = preset
	check_eq(heights.size(), 9)
	check_eq(track.apply_preset("moon"), ERR_DOES_NOT_EXIST)
	check_contains(track.get_last_error(), "simplex_rising")


func test_a_preset_keeps_the_length_the_rules_and_the_look():
	track.length = 3000
	track.look = TrackGenerator2D.LOOK_SNOW
	track.placement_rules = [Fixtures.rule(500)]
	track.apply_preset("sine")
	check_eq([track.length, track.look, track.placement_rules.size()], [3000.0, 2, 1])


func test_queries_follow_a_changed_component_at_once():
	var sine := TrackSineComponent.new()
	track.components = [sine]
	track.base_height = 0
	check_near(track.get_height(2250), 100.0, 0.1)
	sine.amplitude = 50
	check_near(track.get_height(2250), 50.0, 0.1)
	check_near(track.get_height(-2250), -50.0, 0.1)
	check_near(track.get_slope(2000), rad_to_deg(atan(TAU * 0.05)), 0.2)
	check_near(track.get_normal(2000), Vector2(-TAU * 0.05, -1).normalized(), 0.005)
	check_eq(track.get_normal(0), Vector2.UP)
	check_eq(track.get_difficulty(125_000), 0.0)
	sine.amplitude_growth = 2
	check_near(track.get_difficulty(125_000), 0.5, 1e-6)


func test_many_heights_are_the_single_ones():
	var heights := track.get_heights(-3000, 7000, 101)
	check_eq(heights.size(), 101)
	for index in heights.size():
		check_near(heights[index], track.get_height(-3000 + 100 * index), 0.001)


func test_an_exported_curve_is_the_surface():
	track.max_slope = 12
	var curve := track.get_curve(-1501.5, 2020)
	check_eq(curve.get_point_position(0).x, -1501.5)
	check_eq(curve.get_point_position(curve.point_count - 1).x, 2020.0)
	for index in curve.point_count - 1:
		var point := curve.sample(index, 0.3)
		check_near(-point.y, track.get_height(point.x), 0.001)


func test_settings_survive_a_file_and_a_packed_scene():
	track.apply_preset("sine_perlin")
	track.seed = -77
	track.generate_now()
	check_eq(track.save_settings(scratch_path("track.json")), OK)
	var loaded := TrackGenerator2D.new()
	check_eq(loaded.load_settings(scratch_path("track.json")), OK)
	var scene := PackedScene.new()
	scene.pack(track)
	check_eq(scene.get_state().get_node_count(), 1)
	for copy in [loaded, scene.instantiate()]:
		check_eq(copy.get_height(4321), track.get_height(4321))
		copy.free()


func test_bad_settings_are_named_and_the_last_good_track_stays():
	var before := track.get_height(3000)
	expect_error("components[0].octaves: must be from 1 to 8, but is 40")
	track.components[0].octaves = 40
	check_eq(track.generate_now(), ERR_INVALID_PARAMETER)
	check_eq(track.get_height(3000), before)


func test_bad_queries_are_refused():
	expect_error("x: must be a finite number")
	check_eq(track.get_height(NAN), 0.0)
	expect_error("count: must be from 0 to 65536")
	check_eq(track.get_heights(0, 1, 1 << 40).size(), 0)
	expect_error("to_x: must be beyond from_x by at most")
	check_eq(track.get_curve(0, 1e9), null)
	check_eq(track.get_curve(5, 5), null)
	check(is_finite(track.get_height(1e300)))
