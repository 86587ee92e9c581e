extends "res://tests/harness/test_case.gd"
## Users' scenes as windows and doors, and the finish of rooms.

const Fixtures := preload("fixtures.gd")
const Scenes := preload("../terrain/scenes.gd")

@onready var building := Fixtures.preset(self, "panel_block", 2)


func test_a_window_scene_is_drawn_once_for_each_material_and_keeps_its_other_nodes():
	building.generate_now()
	var before := _drawn_nodes()
	for has_marker in [false, true]:
		var window := Node3D.new()
		var paints := [Scenes.paint(Color.RED), Scenes.paint(Color.BLUE)]
		for index in 5:
			Scenes.part(window, BoxMesh.new(), paints[index % 2], Vector3.RIGHT * index)
		if has_marker:
			window.add_child(Marker3D.new())
		building.style.window = Scenes.pack(window)
		building.generate_now()
		check_eq(_drawn_nodes(), before + 1)
		var copies: MultiMesh = Fixtures.exterior(building).get_child(0).multimesh
		check(copies.instance_count > 50 and copies.mesh.get_surface_count() == 2)
		check_eq(
			Fixtures.parts(building, "Marker3D").size(), copies.instance_count * int(has_marker)
		)


func test_door_scenes_know_their_ids_and_outlast_all_but_a_new_plan():
	var door := Node3D.new()
	door.add_to_group("doors", true)
	Scenes.part(door, BoxMesh.new(), null, Vector3.ZERO)
	building.style.room_door = Scenes.pack(door)
	building.generate_now()
	var doors := get_tree().get_nodes_in_group("doors")
	var plan := building.get_plan()
	check(doors.size() > 20)
	for node in doors:
		check(node.position.distance_to(plan.doors[node.get_meta("id")].position) < 1.0)
	doors.pop_back().free()
	building.style.facade_color = Color.RED
	building.interior_distance = 40.0
	building.cast_shadows = false
	building.show_floors_up_to(0)
	building.generate_now()
	check_eq(get_tree().get_nodes_in_group("doors"), doors)
	check(doors.all(func(node): return node.visible == (node.get_meta("floor") <= 0)))
	building.cast_shadows = true
	building.show_all_floors()
	building.generate_now()
	var leaf: MeshInstance3D = doors[0].get_child(0)
	check(leaf.cast_shadow and leaf.visibility_range_end > 40.0 and doors[-1].visible)
	building.seed += 1
	building.generate_now()
	check(not doors.any(is_instance_valid))


func test_joinery_takes_the_styles_material():
	building.style.joinery_material = Scenes.paint(Color.BLACK)
	building.generate_now()
	check(Fixtures.materials(building).has(building.style.joinery_material))


func test_no_part_of_a_long_corridor_is_far_from_a_lamp():
	var lamp := Marker3D.new()
	building.style.lamp = Scenes.pack(lamp)
	building.entrance_count = 1
	building.flats_per_floor = 8
	building.generate_now()
	var lamps := Fixtures.parts(building, "Marker3D").map(func(it): return it.global_position)
	var corridor: Dictionary = building.get_rooms("corridor").filter(func(it): return it.floor == 0)[0]
	var is_in := func(at):
		return Geometry2D.is_point_in_polygon(Vector2(at.x, at.z), corridor.polygon)
	lamps = lamps.filter(is_in)
	check(corridor.area > 50.0)
	for corner in corridor.polygon:
		var gaps := lamps.map(func(at): return corner.distance_to(Vector2(at.x, at.z)))
		check(gaps.min() < 6.5, str(gaps.min()))


func _drawn_nodes() -> int:
	return Fixtures.parts(building, "GeometryInstance3D").filter(func(it): return it.layers).size()
