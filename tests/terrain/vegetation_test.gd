extends "res://tests/harness/test_case.gd"

const Fixtures := preload("fixtures.gd")
const Scenes := preload("scenes.gd")

var terrain: TerrainGenerator
var rule: TerrainScatterRule


func test_what_is_drawn_is_what_queries_list():
	_add_forest()
	var listed := terrain.get_instances(Rect2(-50, -50, 300, 300))
	check(listed.size() > 100)
	check_eq(_drawn_positions(), _sorted(listed.map(func(instance): return instance.position)))
	check_eq(listed[0].name, &"tree")

	check(terrain.remove_instance(listed[0].id) and not terrain.remove_instance(listed[0].id))
	check_eq(terrain.get_removed_instances(), PackedInt64Array([listed[0].id]))
	check_eq(terrain.get_nearest_instance(listed[0].position, 1.0), {})
	check_eq(
		_drawn_positions(), _sorted(listed.slice(1).map(func(instance): return instance.position))
	)


func test_far_tiles_use_the_far_mesh_and_end_at_the_view_distance():
	_add_forest()
	Fixtures.stream(terrain, 3000)
	rule.far_mesh = QuadMesh.new()
	rule.view_distance = 500
	terrain.generate_now()
	var seen := {}
	for stand in _stands():
		var bounds: AABB = stand.global_transform * stand.multimesh.custom_aabb
		var distance := Vector3.ZERO.clamp(bounds.position, bounds.end).length()
		seen[stand.multimesh.mesh] = true
		check(
			(
				distance < 500
				and (distance > 110 if stand.multimesh.mesh == rule.far_mesh else distance < 120)
			)
		)
	check_eq(seen.size(), 2)


func test_a_scene_gives_its_meshes_materials_and_shapes():
	var model := StaticBody3D.new()
	var paint := StandardMaterial3D.new()
	for height in [1.0, 5.0]:
		var part := MeshInstance3D.new()
		part.mesh = BoxMesh.new()
		part.material_override = paint
		part.position.y = height
		model.add_child(part)
		part.owner = model
	var holder := CollisionShape3D.new()
	holder.shape = SphereShape3D.new()
	holder.position.y = 5.0
	model.add_child(holder)
	holder.owner = model
	_add_forest()
	rule.scene = PackedScene.new()
	rule.scene.pack(model)
	model.free()
	rule.tilt = 0.0
	rule.min_scale = 1.0
	rule.max_scale = 1.0
	terrain.generate_now()
	await physics_frames(1)
	var mesh: Mesh = _stands()[0].multimesh.mesh
	check_eq(
		[mesh.get_surface_count(), mesh.surface_get_material(0), mesh.get_aabb().end.y],
		[1, paint, 5.5]
	)
	var foot: Vector3 = terrain.get_nearest_instance(Vector3(64, 0, 64), 40).position
	check_near(Fixtures.ray_down(terrain, foot).position.y, 5.5, 0.01)


func test_a_cap_limits_the_count():
	_add_forest()
	rule.max_count = 25
	check_eq(_drawn_positions().size(), 25)


func test_surfaces_biomes_and_water_can_be_asked_for():
	terrain = TerrainGenerator.new()
	terrain.apply_preset("continent")
	terrain.layers = terrain.layers.slice(0, 1)
	var biomes := {}
	var wet := 0
	for step in 400:
		var x := step * 211.0
		biomes[terrain.get_biome(x, 0)] = true
		wet += int(terrain.get_water_depth(x, 0) > 0.0)
		var weights := terrain.get_surface_weights(x, 0)
		check_near(weights.values().reduce(func(a, b): return a + b), 1.0, 1e-4)
		check(terrain.get_surface(x, 0) in weights)
		check_eq(terrain.get_water_depth(x, 0), maxf(-terrain.get_height(x, 0), 0.0))
	terrain.free()
	check(biomes.size() == 4 and wet > 0, "%s, %d wet" % [biomes, wet])


func test_joined_parts_keep_their_levels_of_detail():
	var root := Node3D.new()
	var ball := Scenes.imported_ball()
	var paint := Scenes.paint(Color.GREEN)
	for index in 40:
		Scenes.part(root, ball, paint, Vector3.UP * index).scale = Vector3.ONE * 2.0
	_add_forest()
	rule.scene = Scenes.pack(root)
	rule.impostor_enabled = false
	terrain.generate_now()
	var surfaces: Array = _stands()[0].multimesh.mesh._surfaces
	var own: Dictionary = ball._surfaces[0]
	check_eq(surfaces.size(), 1)
	var coarsest := func(surface): return surface.lods[-1].size() / float(surface.index_data.size())
	check(own.lods.size() >= 4)
	check_near(coarsest.call(surfaces[0]), coarsest.call(own), 0.001)
	check_near(surfaces[0].lods[-2], own.lods[-2] * 2.0, 0.001)


func test_siblings_named_as_levels_take_turns():
	var root := Node3D.new()
	var meshes := [SphereMesh.new(), CylinderMesh.new(), BoxMesh.new()]
	for level in 3:
		Scenes.part(root, meshes[level], null, Vector3.ZERO).name = "Oak_LOD%d" % level
	_add_forest()
	Fixtures.stream(terrain, 600)
	rule.scene = Scenes.pack(root)
	rule.far_distance = 400.0
	rule.impostor_enabled = false
	terrain.generate_now()
	var seen := {}
	for stand in _stands():
		var bounds: AABB = stand.global_transform * stand.multimesh.custom_aabb
		var distance := Vector3.ZERO.clamp(bounds.position, bounds.end).length()
		var level := meshes.find(stand.multimesh.mesh)
		seen[level] = true
		check(distance > [-1, 90, 190][level] and distance < [100, 200, INF][level], str(distance))
	check_eq(seen.size(), 3)


func test_polygons_csg_and_stripped_meshes_are_solid():
	var polygon := CollisionPolygon3D.new()
	polygon.polygon = [Vector2(-1, 0), Vector2(1, 0), Vector2(1, 3), Vector2(-1, 3)]
	var block := CSGBox3D.new()
	block.use_collision = true
	block.position.y = 2.5
	var stripped := MeshInstance3D.new()
	stripped.mesh = PlaceholderMesh.new()
	stripped.mesh.aabb = AABB(Vector3(-1, 0, -1), Vector3(2, 3, 2))
	_add_forest()
	rule.tilt = 0.0
	rule.min_scale = 1.0
	rule.max_scale = 1.0
	for node in [polygon, block, stripped]:
		var root := StaticBody3D.new()
		root.add_child(node)
		var kind: String = node.get_class()
		rule.scene = Scenes.pack(root)
		terrain.generate_now()
		await physics_frames(2)
		var foot: Vector3 = terrain.get_nearest_instance(Vector3(64, 0, 64), 40).position
		check_near(
			Fixtures.ray_down(terrain, foot + Vector3(0.1, 0, 0.05)).position.y, 3.0, 0.05, kind
		)


func test_nodes_that_cannot_be_scattered_are_named():
	var root := Scenes.leafy()
	root.add_child(OmniLight3D.new(), true)
	_add_forest()
	expect_error("leaves out these nodes of its scene: OmniLight3D (OmniLight3D)")
	rule.scene = Scenes.pack(root)
	terrain.generate_now()


func test_the_nearest_instance_can_be_of_one_rule():
	_add_forest()
	var rare: TerrainScatterRule = rule.duplicate()
	rare.name = "rare"
	rare.density = 5.0
	terrain.vegetation.append(rare)
	var middle := Vector3(64, 0, 64)
	var all := terrain.get_instances(Rect2(0, 0, 128, 128)).filter(
		func(it): return it.name == "rare"
	)
	all.sort_custom(
		func(a, b): return a.position.distance_to(middle) < b.position.distance_to(middle)
	)
	check_eq(terrain.get_nearest_instance(middle, 100.0, "rare"), all[0])
	expect_error('no vegetation is named "oak"; the names are tree, rare')
	check_eq(terrain.get_nearest_instance(middle, 100.0, "oak"), {})
	expect_error("max_distance: must be at most 1024 m")
	check_eq(terrain.get_nearest_instance(middle, 2000.0), {})


func _add_forest():
	rule = TerrainScatterRule.new()
	rule.mesh = load("res://tests/terrain/post.tres")
	rule.clumping = 0.0
	terrain = Fixtures.bare()
	terrain.layers = []
	terrain.vegetation = [rule]
	add_child(terrain)


func _stands() -> Array:
	return Fixtures.shown(terrain, "MultiMeshInstance3D").filter(
		func(stand): return stand.multimesh != null
	)


func _drawn_positions() -> Array:
	terrain.generate_now()
	var positions := []
	for stand in _stands():
		var buffer: PackedFloat32Array = stand.multimesh.buffer
		for first in range(0, buffer.size(), 20):
			positions.append(
				stand.to_global(Vector3(buffer[first + 3], buffer[first + 7], buffer[first + 11]))
			)
	return _sorted(positions)


func _sorted(positions: Array) -> Array:
	var rounded := positions.map(func(position): return position.snappedf(0.25))
	rounded.sort()
	return rounded
