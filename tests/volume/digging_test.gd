extends "res://tests/harness/test_case.gd"
## Digs, fills and holes, as scripts make and ask about them.

const Fixtures := preload("fixtures.gd")
const Terrains := preload("../terrain/fixtures.gd")

var terrain := Fixtures.ridge()


func set_up():
	add_child(terrain)


func test_a_dig_tells_what_it_took():
	var ore := TerrainStratum.new()
	ore.surface = "sand"
	ore.min_depth = 40.0
	terrain.strata = [ore]
	var ball := 4.0 / 3.0 * PI * 125.0
	check_near(terrain.dig(Vector3(10, -20, 10), 5.0).get(&"rock"), ball, 0.05 * ball)
	check_eq(terrain.dig(Vector3(10, -20, 10), 5.0), {}, "it is gone")
	var mixed := terrain.dig_box(Transform3D(Basis(), Vector3(10, -35, 30)), Vector3(4, 30, 4))
	check_near(Vector2(mixed.rock, mixed.sand), Vector2(240, 240), 60.0)
	check_eq(terrain.fill(Vector3(10, 40, 10), 5.0, "sand"), OK)
	check_near(terrain.dig(Vector3(10, 40, 10), 8.0).get(&"sand"), ball, 0.05 * ball)


func test_sculpting_above_a_tunnel_keeps_the_tunnel():
	var height := terrain.get_height(32, 32)
	Fixtures.dig_tunnel(terrain)
	check_eq(terrain.get_height(32, 32), height)
	terrain.sculpt(Vector3(32, 0, 32), 6.0, 9.0)
	check_near(terrain.get_floor_height(Vector3(32, 7, 32)), 5.0, 0.1)
	check_near(terrain.raycast(Vector3(32, 7, 32), Vector3.UP, 50.0).point.y, 10.0, 0.1)
	check_near(terrain.get_floor_height(Vector3(32, 90, 32)), height + 9.0, 0.1)
	terrain.restore_volume(Vector3(32, 7, 32), 6.0)
	check(terrain.is_solid(Vector3(32, 7, 32)) and not terrain.is_solid(Vector3(23, 7, 32)))


func test_plants_never_hang_over_a_pit_or_a_hole():
	terrain.vegetation = [TerrainScatterRule.new()]
	terrain.vegetation[0].spacing = 2.0
	terrain.vegetation[0].density = 2000.0
	terrain.vegetation[0].clumping = 0.0
	var near := func(z): return terrain.get_instances(Rect2(9, z, 0, 0).grow(3.5)).size()
	var before := [10, 32, 54].map(near)
	check(not 0 in before)
	terrain.dig(Vector3(9, 5, 10), 7.0)
	terrain.dig(Vector3(9, -10, 32), 7.0)
	terrain.cut_hole(Vector3(9, 5, 54), 7.0)
	check_eq([10, 32, 54].map(near), [0, before[1], 0])
	terrain.close_hole(Vector3(9, 5, 54), 7.0)
	check_eq(near.call(54), before[2])


func test_a_sampler_answers_alike_on_another_thread():
	Fixtures.edit(terrain)
	var thread := Thread.new()
	thread.start(Fixtures.state.bind(terrain.get_sampler()))
	check(thread.wait_to_finish() == Fixtures.state(terrain))
	check_eq(Fixtures.state(terrain).slice(1), [17.0, &"sand", true])


func test_bad_input_is_refused_by_name_and_changes_nothing():
	var before := terrain.get_edits_hash()
	var flat := Transform3D(Basis.from_scale(Vector3(1, 0, 1)), Vector3.ZERO)
	var calls := [
		["radius", terrain.dig.bind(Vector3.ZERO, 65.0)],
		["radius", terrain.dig.bind(Vector3.ZERO, -1.0)],
		["radius", terrain.fill.bind(Vector3.ZERO, NAN)],
		["center", terrain.fill.bind(Vector3.INF, 2.0)],
		["cheese", terrain.fill.bind(Vector3.ZERO, 2.0, "cheese")],
		["128", terrain.dig_capsule.bind(Vector3.ZERO, Vector3(5000, 0, 0), 2.0)],
		["placement", terrain.dig_box.bind(flat, Vector3.ONE)],
		["size", terrain.fill_box.bind(Transform3D(), Vector3(1, NAN, 1))],
		["strength", terrain.smooth_volume.bind(Vector3.ZERO, 2.0, INF)],
		["radius", terrain.cut_hole.bind(Vector3.ZERO, 1e9)],
	]
	for call in calls:
		var is_dig: bool = call[1].get_method().begins_with("dig")
		if is_dig:
			expect_error(call[0])
		check_eq(call[1].call(), {} if is_dig else ERR_INVALID_PARAMETER, call[0])
		check_contains(terrain.get_last_error(), call[0])
	check_eq(terrain.get_edits_hash(), before)


func test_a_graph_carves_what_its_expression_does():
	var rule := TerrainExpressionVolume.new()
	rule.operation = TerrainExpressionVolume.OPERATION_CARVE
	rule.expression = "y - 6"
	terrain.volumes = [rule]
	var carved := Fixtures.state(terrain)
	check_near(terrain.get_floor_height(Vector3(32, 8, 32)), 6.0, 0.05)
	var drawn := TerrainGraphVolume.new()
	drawn.operation = TerrainGraphVolume.OPERATION_CARVE
	drawn.graph = WorldloomGraph.new()
	terrain.volumes = [drawn]
	check(terrain.is_solid(Vector3(32, 8, 32)), "an empty graph does nothing")
	drawn.graph.add_node("position", "at")
	drawn.graph.add_node("subtract", "above")
	drawn.graph.set_value("above", "b", 6.0)
	drawn.graph.connect_nodes("at.y", "above", "a")
	drawn.graph.connect_nodes("above", drawn.graph.add_node("density_output"), "value")
	check(Fixtures.state(terrain) == carved)


func test_a_spawn_rule_stands_its_objects_on_the_floors_of_caves_and_of_islands():
	var floors := {
		"caverns": TerrainSpawnRule.FLOOR_CAVES, "sky_islands": TerrainSpawnRule.FLOOR_VOLUMES
	}
	for preset in floors:
		var land := Fixtures.bare(preset)
		add_child(land)
		var rule := TerrainSpawnRule.new()
		rule.scene = preload("../terrain/scenes.gd").pack(Node3D.new())
		rule.spacing = 30.0
		rule.floor = floors[preset]
		land.spawns = [rule]
		var found := land.get_spawns(Rect2(-600, -600, 1200, 1200))
		check(found.size() > 10, "%s has %d" % [preset, found.size()])
		for object in found:
			var at: Vector3 = object.position
			check_near(land.get_floor_height(at + Vector3.UP), at.y, 0.3, preset)
			check(absf(land.get_height(at.x, at.z) - at.y) > 4.0, preset)


func test_caves_that_cannot_be_seen_have_no_meshes():
	var caves := Fixtures.bare("caverns")
	var streamer := Terrains.stream(caves, 400.0)
	var viewer := Marker3D.new()
	add_child(viewer)
	streamer.add_viewer(viewer)
	add_child(caves)
	var mouth := Fixtures.nearest_cave(caves)
	var cavern: Vector3 = mouth.path[-1] + Vector3.UP * 2.0
	var is_drawn := func(from):
		viewer.position = from
		caves.generate_now()
		var holds := func(it):
			return (it.global_transform * it.get_aabb()).grow(2).has_point(cavern)
		var parts := Terrains.shown(caves).filter(
			func(it): return it.get_parent() is MeshInstance3D
		)
		return parts.any(holds)
	check(not is_drawn.call(Terrains.on_ground(caves, cavern.x, cavern.z) + Vector3.UP * 2.0))
	check(is_drawn.call(cavern))
