extends "../harness/test_case.gd"

const Fixtures := preload("fixtures.gd")

var track := Fixtures.endless()
var streamer: ChunkStreamer = track.get_node("Streamer")


func _ready():
	add_child(track)


func test_a_default_streamer_follows_the_camera_both_ways():
	var camera := Fixtures.camera(self)
	for x in [80_000, -80_000]:
		camera.position.x = x
		check(not streamer.is_ready_at(camera.position))
		await wait_until(streamer.is_idle, 20)
		for offset in [-3000, 0, 3000]:
			check(streamer.is_ready_at(Vector2(x + offset, 0)))
	check(not streamer.is_ready_at(Vector2.ZERO))


func test_with_no_camera_it_fills_the_viewport():
	streamer.view_distance = 1
	track.position.x = -50_000
	track.scale = Vector2.ONE * 0.1
	track.generate_now()
	for x in [0, get_viewport().get_visible_rect().size.x]:
		check(streamer.is_ready_at(Vector2(x, 0)))
	check(not streamer.is_ready_at(track.position))


func test_a_viewer_without_visuals_gets_collision_only():
	var body := Node2D.new()
	body.position.x = 200_000
	add_child(body)
	streamer.add_viewer(body, false)
	track.generate_now()
	check(streamer.is_ready_at(body.position + Vector2(2000, 0)))
	check(streamer.get_stats().collision_chunks > streamer.get_stats().mesh_chunks)
	expect_error("must be a Vector3 or a Vector2")
	check(not streamer.is_ready_at("here"))


func test_chunks_are_announced_in_pairs_and_nodes_stay_level():
	var standing := {}
	streamer.chunk_loaded.connect(func(bounds): standing[bounds] = true)
	streamer.chunk_unloaded.connect(func(bounds): check(standing.erase(bounds)))
	track.placement_rules = [Fixtures.rule(512)]
	var camera := Fixtures.camera(self)
	var counts := []
	for stop in range(1, 6):
		camera.position.x = stop * 1024 * 300
		await _settle()
		counts.append(get_tree().get_node_count())
	check_eq(counts.min(), counts.max())
	check_eq(standing.size(), streamer.get_stats().collision_chunks)


func test_scenes_stand_on_the_ground_as_their_rule_says():
	var rule := Fixtures.rule(300)
	rule.height = 40
	rule.align_to_ground = 1
	rule.max_slope = 10
	track.placement_rules = [rule]
	await _settle()
	check(_placed().size() > 8)
	for node in _placed():
		check_near(-node.position.y, track.get_height(node.position.x) + 40, 0.01)
		check_near(Vector2.UP.rotated(node.rotation), track.get_normal(node.position.x), 0.001)
		check(absf(node.rotation_degrees) <= 10)


func test_taken_scenes_do_not_come_back_until_they_are_restored():
	track.placement_rules = [Fixtures.rule(500)]
	var camera := Fixtures.camera(self)
	await _settle()
	var all := _placed_xs()
	var nodes := _placed()
	nodes[2].queue_free()
	nodes[3].reparent(self)
	nodes[3].remove_from_group("placed")
	track.mark_taken(nodes[4])
	check_eq(track.get_taken_ids().size(), 3)
	for x in [50_000, 0]:
		camera.position.x = x
		await _settle()
	check_eq(_placed_xs(), all.slice(0, 2) + all.slice(5))
	check(is_instance_valid(nodes[3]), "a reparented node is the game's")
	var saved := track.get_taken_ids()
	check_eq(saved.size(), 3, "what was only unloaded is not remembered")

	track.set_taken_ids([])
	await _settle()
	check_eq(_placed_xs(), all)
	track.set_taken_ids(saved)
	await _settle()
	check_eq(_placed_xs(), all.slice(0, 2) + all.slice(5))


func test_what_was_taken_stays_taken_through_json():
	track.placement_rules = [Fixtures.rule(500)]
	Fixtures.camera(self)
	await _settle()
	var all := _placed_xs()
	track.mark_taken(_placed()[0])
	var ids := track.get_taken_ids()
	var saved: Array = JSON.parse_string(JSON.stringify([track.get_taken_text()]))
	track.set_taken_ids([])
	track.set_taken_text(saved[0])
	await _settle()
	check_eq([track.get_taken_ids(), _placed_xs()], [ids, all.slice(1)])


func test_a_scene_that_is_not_2d_is_refused():
	track.placement_rules = [Fixtures.rule(500, Node3D.new())]
	expect_error("placement_rules[0].scene: its root must be a Node2D, but is a Node3D")
	check_eq(track.generate_now(), FAILED)
	expect_error("mark_taken: the node is not")
	track.mark_taken(self)


func _settle():
	await frames(2)
	track.generate_now()
	await frames(2)


func _placed() -> Array:
	var nodes := get_tree().get_nodes_in_group("placed")
	nodes.sort_custom(func(a, b): return a.position.x < b.position.x)
	return nodes


func _placed_xs() -> Array:
	return _placed().map(func(node): return node.position.x)
