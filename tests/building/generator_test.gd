extends "../harness/test_case.gd"

const Fixtures := preload("fixtures.gd")
const SQUARE := [Vector2(0, 0), Vector2(44, 0), Vector2(44, 44), Vector2(0, 44)]
const YARD := [Vector2(12, 12), Vector2(32, 12), Vector2(32, 32), Vector2(12, 32)]


func test_a_new_node_builds_by_itself_and_saves_no_meshes():
	var building := BuildingGenerator.new()
	var finished := []
	building.generation_finished.connect(finished.append.bind(true))
	add_child(building)
	await wait_until(func(): return finished.size() == 1, 60.0)
	check(Fixtures.exterior(building).get_aabb().size.x > building.width)
	check(Fixtures.exterior(building).mesh.surface_get_material(0).albedo_texture != null)
	var scene := PackedScene.new()
	scene.pack(building)
	check_eq(scene.get_state().get_node_count(), 1)


func test_the_plan_and_the_queries_agree():
	var building := Fixtures.preset(self, "panel_block", 2)
	building.footprint = SQUARE
	building.courtyards = [PackedVector2Array(YARD)]
	var plan := building.get_plan()
	check_eq(plan.courtyards.size(), 1)
	check_eq([plan.lowest_floor, plan.highest_floor], [-1, 2])
	for room in plan.rooms:
		check(Geometry2D.is_point_in_polygon(Vector2(room.center.x, room.center.z), room.polygon))
		check_eq(building.get_room_at(room.center).id, room.id)
	var kitchens: Array = plan.rooms.filter(func(room): return room.type == "kitchen")
	check(kitchens.size() > 4 and kitchens.all(func(room): return room.windows > 0))
	check_eq(building.get_rooms("kitchen"), kitchens)
	check_eq(plan.links.filter(func(link): return link.from == -1).size(), plan.sections.size())
	for outside in [Vector3(22, 2, 22), Vector3(6, 100, 6), Vector3(NAN, NAN, NAN), Vector3.INF]:
		check_eq(building.get_room_at(outside), {})
	building.courtyards.clear()
	building.footprint = []
	check_eq(building.get_plan().courtyards.size(), 0)


func test_settings_survive_a_file():
	var building := Fixtures.preset(self, "courtyard_block", 1)
	building.seed = 7
	check_eq(building.save_settings(scratch_path("block.json")), OK)
	var copy := Fixtures.preset(self, "cottage")
	check_eq(copy.load_settings(scratch_path("block.json")), OK)
	check_eq(copy.get_plan(), building.get_plan())
	check_eq(copy.style.facade_finish, BuildingStyle.FINISH_PLASTER)


func test_bad_settings_keep_the_last_building():
	var building := Fixtures.preset(self, "cottage")
	var plan := building.get_plan()
	for bad in [
		[building, "floor_count", 0],
		[building, "footprint", [Vector2.ZERO, Vector2.INF, Vector2.ONE]],
		[building, "courtyards", ["yard"]],
		[building.style, "window", Curve.new()]
	]:
		var good = bad[0].get(bad[1])
		bad[0].set(bad[1], bad[2])
		expect_error(bad[1])
		check_eq(building.generate_now(), ERR_INVALID_PARAMETER)
		check_contains(building.get_last_error(), bad[1])
		check_eq(building.get_plan(), plan)
		check(Fixtures.exterior(building) != null)
		bad[0].set(bad[1], good)


func test_a_skewed_outline_is_fitted_with_a_warning():
	var building := Fixtures.preset(self, "panel_block", 1)
	building.footprint = [Vector2(0, 0), Vector2(30, 0), Vector2(27, 15), Vector2(2, 14)]
	expect_error("right-angled")
	check_eq(building.generate_now(), OK)
	check_contains(building.get_plan().warnings[0], "right-angled")


func test_a_floor_is_written_as_svg():
	var building := Fixtures.preset(self, "cottage")
	check_eq(building.export_floor_svg(scratch_path("plan.svg"), 0), OK)
	check_contains(building.get_floor_svg(0), "kitchen")
	check_eq(FileAccess.get_file_as_string(scratch_path("plan.svg")), building.get_floor_svg(0))
	check_eq(building.export_floor_svg(scratch_path("plan.svg"), 9), ERR_INVALID_PARAMETER)
	check_contains(building.get_last_error(), "the floors are 0 to 1")


func test_build_roof():
	var roof := BuildingGenerator.build_roof(SQUARE, [YARD], 45.0)
	check_near(roof.get_aabb().end, Vector3(44, 6, 44), 0.001)
	expect_error("crosses")
	check_eq(
		BuildingGenerator.build_roof([0, 1, 3, 2].map(func(i): return SQUARE[i]), [], 30), null
	)
	expect_error("hole 0 must be")
	check_eq(BuildingGenerator.build_roof(SQUARE, [5], 30.0), null)


func test_buildings_share_materials_and_take_the_users_own():
	var pair := [Fixtures.preset(self, "cottage"), Fixtures.preset(self, "cottage")]
	pair[1].style.facade_color = Color.RED
	pair.map(func(building): return building.generate_now())
	var first := Fixtures.materials(pair[0])
	check(Fixtures.materials(pair[1]).all(first.has))
	var own := BuildingMaterialOverride.new()
	own.wall_material = StandardMaterial3D.new()
	pair[1].style.material_overrides = [own]
	pair[1].generate_now()
	check_eq(Fixtures.materials(pair[1]).count(own.wall_material), 1)


func test_parts_are_replaced_by_meshes_and_scenes_and_a_door_scene_turns():
	var building := Fixtures.preset(self, "cottage")
	building.style.window = BoxMesh.new()
	# It says that it has changed when it is first used, which would build everything again.
	building.style.window.get_aabb()
	building.style.lamp = _scene_of(OmniLight3D.new())
	building.style.street_door = _scene_of(Marker3D.new())
	check_eq(building.generate_now(), OK)
	var copies := Fixtures.parts(building, "MultiMeshInstance3D")
	check(copies.any(func(node): return node.multimesh.mesh == building.style.window))
	check_eq(Fixtures.parts(building, "OmniLight3D").size(), building.get_rooms().size())
	var door: Dictionary = building.get_plan().doors.filter(func(one): return one.kind == "street")[0]
	var is_shut := func():
		var leaf: Node3D = Fixtures.parts(building, "Marker3D")[0]
		return (leaf.transform * Vector3(0.45, 0, 0)).is_equal_approx(door.position)
	check(not is_shut.call())
	building.set_door_open(door.id, false)
	await wait_until(is_shut, 30.0)


func test_floors_are_cut_away_and_interiors_turned_off():
	var building := Fixtures.preset(self, "tower", 4)
	var count_after := func(change: Callable):
		change.call()
		building.generate_now()
		return Fixtures.parts(building, "MeshInstance3D").size()
	check_eq(count_after.call(building.show_floors_up_to.bind(1)), 4)
	check_near(Fixtures.exterior(building).get_aabb().end.y, 0.9 + 2 * 2.8, 0.1)
	check_eq(count_after.call(building.show_all_floors), 7)
	check_eq(count_after.call(building.set_interiors_enabled.bind(false)), 1)


func _scene_of(node: Node) -> PackedScene:
	var scene := PackedScene.new()
	scene.pack(node)
	node.free()
	return scene
