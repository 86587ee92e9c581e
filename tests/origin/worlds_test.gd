extends "origin_case.gd"
## Generated worlds 1,000 km out, and through shifts.
# physics: godot, jolt

const Blocks := preload("../voxel/fixtures.gd")
const Towns := preload("../settlement/fixtures.gd")

const SCALED := Transform3D(Basis(Vector3.UP, -2.0) * 1.5, Vector3(0.3, 0, 0.7))
const STEP := Vector3i(3328, 0, -768)


func test_the_ground_is_at_its_heights_however_it_is_placed():
	# Jolt rounds a heightfield's heights, near zero too.
	var tolerance := 0.015 if Bodies.is_jolt() else 0.001
	for pose in [Transform3D(), ASKEW, SCALED]:
		var terrain: TerrainGenerator = open(Terrains.bare())
		terrain.basis = pose.basis
		origin.set_world_position(terrain, pose.origin)
		origin.teleport(player, world_of(pose, FAR.x, 0, FAR.z))
		terrain.generate_now()
		for turn in 2:
			for index in 20:
				var x: float = FAR.x + 0.31 + index * 1.013
				var z: float = FAR.z - 0.43 - index * 0.777
				var at := origin.to_scene(world_of(pose, x, terrain.get_height(x, z), z))
				var hit := Terrains.ray_down(player, at)
				check_near(hit.get("position"), at, tolerance, "%s, turn %d" % [pose, turn])
			origin.shift_to(origin.get_offset() + Vector3i(640, 0, -384))
		terrain.free()


func test_a_shift_builds_nothing_again_and_changes_no_answer():
	var terrain: TerrainGenerator = open(Terrains.bare())
	terrain.transform = ASKEW
	for is_loose in [false, true]:
		var pad := TerrainPad.new()
		pad.position = Vector3(30.3 * float(is_loose), 20.1, 10.7)
		pad.top_level = is_loose
		terrain.add_child(pad)
	terrain.generate_now()
	var heights := func(): return range(60).map(func(x): return terrain.get_height(x, 12))
	var before: Array = heights.call()
	var news := [streamer.chunk_loaded, terrain.ground_changed, terrain.generation_progress]
	await frames(2)
	news = news.map(Terrains.record)
	origin.automatic = false
	origin.shift_to(STEP)
	await frames(3)
	check_eq(news, [[], [], []])
	check(streamer.is_ready_at(player.global_position))
	origin.shift_to(FAR)
	check_eq(heights.call(), before)


func test_every_part_of_a_town_stays_where_it_is_through_a_shift():
	var terrain: TerrainGenerator = open(Towns.village(), 150.0)
	terrain.transform = ASKEW
	var town: Dictionary = terrain.get_settlements(Rect2(FAR.x, FAR.z, 2000, 2000))[0]
	var house: Dictionary = terrain.get_settlement_buildings(town.id)[0]
	var door: Vector3 = house.entrances[0]
	_add_row(terrain, door + house.facing * 9.0)
	var own := BuildingGenerator.new()
	own.position = door + house.facing * 70.0
	terrain.add_child(own)
	origin.teleport(player, world_of(ASKEW, door.x, door.y, door.z))
	terrain.generate_now()
	own.generate_now()
	check(terrain.get_stats().interiors > 0 and terrain.get_stats().row_pieces > 0)
	_check_steady(terrain)
	var eye := player.position + Vector3.UP * 1.8
	var facing: Vector3 = ASKEW.basis * house.facing
	var hit := terrain.describe_hit(Bodies.ray(player, eye + facing, eye - facing * 5.0))
	check_eq([hit.get("kind"), hit.get("building")], [&"door", house.id])


func test_blocks_of_any_size_are_exact_in_two_worlds_at_once():
	var terrain: TerrainGenerator = open(plain())
	terrain.collision_layer = 2
	var world: VoxelWorld = open(Blocks.world(), 12.0)
	world.block_size = 0.3
	world.transform = ASKEW
	var side := PackedFloat32Array([world.block_size])[0]
	var top := Blocks.surface(world, 0, 0) + FAR
	origin.teleport(player, world_of(ASKEW, top.x * side, top.y * side, top.z * side))
	world.set_block(top, 1)
	world.generate_now()
	terrain.generate_now()
	for margin in [-0.002, 0.002]:
		var place := world_of(ASKEW, top.x * side + margin, top.y * side, (top.z + 0.5) * side)
		var hit := world.describe_hit(Terrains.ray_down(player, origin.to_scene(place), 1))
		check_eq(hit.get("position"), top if margin > 0.0 else top - Vector3i(1, 1, 0))
	_check_steady(world)
	_check_steady(terrain)


func test_edits_far_out_carry_and_wake_the_bodies_on_them():
	var terrain: TerrainGenerator = open(plain())
	var rule := TerrainScatterRule.new()
	rule.mesh = BoxMesh.new()
	rule.foot_radius = 1.0
	rule.tilt = 0.0
	terrain.vegetation = [rule]
	var stump := terrain.get_nearest_instance(FAR, 60.0)
	origin.teleport(player, stump.position)
	terrain.generate_now()
	var item := Bodies.rigid(self, Bodies.cube(0.25), player.position + Vector3.UP)
	await wait_until(func(): return item.sleeping, 20.0)
	check(item.position.y > 5.3)
	terrain.remove_instance(stump.id)
	await wait_until(func(): return item.position.y < 5.2, 20.0)
	terrain.sculpt(stump.position, 6.0, 2.0)
	await frames(2)
	check(item.position.y > 6.5)


func test_an_origin_may_come_after_the_chunks_and_go_before_them():
	remove_child(origin)
	var terrain: TerrainGenerator = open(plain())
	terrain.transform = ASKEW
	terrain.generate_now()
	var taken: Node3D = Terrains.shown(terrain)[0]
	taken.reparent(player)
	var place := taken.position
	add_child(origin)
	_check_steady(terrain)
	check_eq(taken.position, place)
	origin.teleport(player, FAR)
	origin.free()
	terrain.generate_now()
	check_near(Terrains.ray_down(player, player.position).position.y, 6.5, 0.01)


func test_a_top_level_node_in_a_scene_that_the_terrain_places_is_shifted():
	var terrain: TerrainGenerator = open(plain())
	var row := _add_row(terrain, Vector3.ZERO)
	var lamp := Node3D.new()
	lamp.add_child(Marker3D.new())
	lamp.get_child(0).owner = lamp
	row.kind = TerrainRow.KIND_SCENES
	row.scene = PackedScene.new()
	row.scene.pack(lamp)
	lamp.free()
	terrain.generate_now()
	var moth: Node3D = Terrains.shown(terrain, "Marker3D")[0]
	moth.top_level = true
	var before := moth.global_position
	origin.shift_to(STEP)
	check_eq(moth.global_position, before + shifts[-1])


## No node that is drawn or solid may move in the world by a millimetre.
func _check_steady(generator: Node3D):
	var nodes := generator.find_children("*", "Node3D", true, false).filter(
		func(node): return node is GeometryInstance3D or node is CollisionObject3D
	)
	nodes = nodes.filter(func(node): return not "Water" in node.name)
	var before := nodes.map(func(node): return node.global_position)
	origin.shift_to(origin.get_offset() + STEP)
	var worst := 0.0
	for index in nodes.size():
		check(before[index].length() < 20_000.0, "%s is near" % nodes[index].get_path())
		worst = maxf(worst, nodes[index].global_position.distance_to(before[index] + shifts[-1]))
	check(nodes.size() > 10)
	check_near(worst, 0.0, 0.001)


func _add_row(terrain: TerrainGenerator, at: Vector3) -> TerrainRow:
	var row := TerrainRow.new()
	row.position = at
	row.curve = Curve3D.new()
	row.curve.add_point(Vector3.ZERO)
	row.curve.add_point(Vector3(20, 0, 0))
	terrain.add_child(row)
	return row
