extends "../harness/test_case.gd"

const Fixtures := preload("fixtures.gd")
const Towns := preload("../settlement/fixtures.gd")


func test_a_mesh_is_merged_with_its_own_material_and_changes_no_plan():
	var building := Fixtures.preset(self, "cottage")
	var plan := building.get_plan()
	building.generate_now()
	var nodes := Fixtures.parts(building, "GeometryInstance3D").size()
	var panel := BoxMesh.new()
	panel.material = StandardMaterial3D.new()
	building.style.kit = _kit(BuildingKitPiece.ELEMENT_OUTER_WALL, panel)
	check_eq(building.generate_now(), OK)
	await frames(1)
	check_eq(Fixtures.materials(building).count(panel.material), 1)
	check_eq(Fixtures.parts(building, "GeometryInstance3D").size(), nodes)
	check_eq(building.get_plan(), plan)
	panel.material = StandardMaterial3D.new()
	building.generate_now()
	check(panel.material in Fixtures.materials(building), "it follows a change to the mesh")


func test_a_scene_with_a_light_stands_at_each_corner_of_its_floor():
	var lamp := OmniLight3D.new()
	var scene := PackedScene.new()
	scene.pack(lamp)
	lamp.free()
	var building := Fixtures.preset(self, "cottage")
	building.style.kit = _kit(BuildingKitPiece.ELEMENT_OUTER_CORNER, scene)
	building.style.kit.pieces[0].min_floor = 1
	check_eq(building.generate_now(), OK)
	var lamps := Fixtures.parts(building, "OmniLight3D")
	check_eq(lamps.size(), 4)
	for corner in building.get_plan().outline:
		var at := Vector3(corner.x, building.plinth_height + building.storey_height, corner.y)
		check(lamps.any(func(it): return it.global_position.distance_to(at) < 0.5), str(at))


func test_one_kit_dresses_a_town_and_a_dungeon_and_stays_in_a_bake():
	var kit: BuildingKit = load("res://addons/worldloom/kits/timber.tres")
	var plaster: Material = load("res://addons/worldloom/kits/timber/plaster.tres")
	var terrain := Towns.village()
	terrain.settlement_settings.kit = kit
	var dungeon := DungeonGenerator.new()
	dungeon.apply_preset("keep")
	dungeon.room_count = 9
	dungeon.style.kit = kit
	add_child(terrain)
	add_child(dungeon)
	var town: Dictionary = Towns.home_of(terrain)
	var camera := Camera3D.new()
	camera.position = terrain.get_settlement_buildings(town.id)[0].entrances[0]
	add_child(camera)
	for world in [terrain, dungeon]:
		check_eq(world.generate_now(), OK)
		check(plaster in Fixtures.materials(world), world.get_class())
	var baked := dungeon.bake()
	add_child(baked)
	check(
		Fixtures.materials(baked).any(
			func(it): return it.get("albedo_color") == plaster.albedo_color
		)
	)


func test_an_opening_wider_than_its_panel_is_refused():
	var building := BuildingGenerator.new()
	building.apply_preset("cottage")
	building.style.kit = _kit(BuildingKitPiece.ELEMENT_OUTER_DOOR, BoxMesh.new())
	building.style.kit.pieces[0].opening_width = 3.0
	check_contains(building.get_settings_problem(), "pieces[0].opening_width")
	building.free()


func _kit(element: int, mesh: Resource) -> BuildingKit:
	var piece := BuildingKitPiece.new()
	piece.element = element
	piece.mesh = mesh
	var kit := BuildingKit.new()
	kit.pieces = [piece]
	return kit
