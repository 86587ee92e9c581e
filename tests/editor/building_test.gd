@tool
# editor: true
extends "res://tests/harness/editor_case.gd"
## A building's handles, its plan and its cut-away.

const RECTANGLE := [Vector2(0, 0), Vector2(36, 0), Vector2(36, 14), Vector2(0, 14)]

var building: BuildingGenerator


func set_up():
	await super()
	building = BuildingGenerator.new()
	building.floor_count = 2
	building.entrance_count = 1
	building.footprint = PackedVector2Array(RECTANGLE)
	await select(add_to_scene(building))
	plugin.View.look(Vector3(18, 45, 20), Vector3(18, 0, 10))
	await frames(2)
	save()


func test_a_dragged_corner_keeps_the_walls_square():
	await drag(Vector3(36, 0, 14), Vector3(30, 0, 18))
	var reshaped := [Vector2(0, 0), Vector2(30, 0), Vector2(30, 18), Vector2(0, 18)]
	_check_ring(building.footprint, reshaped)
	check(is_marked_unsaved())
	undo()
	_check_ring(building.footprint, RECTANGLE)
	redo()
	_check_ring(building.footprint, reshaped)


func test_corners_are_added_and_removed():
	await drag(Vector3(18, 0, 14), Vector3(14, 0, 28))
	var wing := [Vector2(14, 14), Vector2(14, 28), Vector2(0, 28)]
	_check_ring(building.footprint, RECTANGLE.slice(0, 3) + wing)
	await drag(Vector3(14, 0, 28), Vector3(14, 0, 28), true)
	_check_ring(building.footprint, RECTANGLE)
	undo()
	check_eq(building.footprint.size(), 6)
	undo()
	_check_ring(building.footprint, RECTANGLE)


func test_a_shape_that_cannot_be_built_is_put_back():
	var steps := history().get_history_count()
	mouse(Vector3(36, 0, 14), "press")
	mouse(Vector3(2, 0, 2), "drag")
	check(not building.get_settings_problem().is_empty(), "one cell is refused")
	mouse(Vector3(2, 0, 2), "release")
	_check_ring(building.footprint, RECTANGLE)
	check_eq(history().get_history_count(), steps)
	check_eq(mouse(Vector3(18, 0, 7), "press"), EditorPlugin.AFTER_GUI_INPUT_PASS)


func test_a_courtyard_is_added_and_taken_away():
	building.footprint = PackedVector2Array(RECTANGLE.map(func(at): return at * Vector2(1, 3)))
	await press("Add a courtyard", plugin.viewport_tool)
	check_eq(building.get_plan().courtyards.size(), 1)
	await drag(Vector3(12, 0, 14), Vector3(12, 0, 14), true)
	check_eq(building.courtyards.size(), 0)
	undo()
	check_eq(building.courtyards.size(), 1)


func test_the_plan_shows_a_floor_and_cuts_away_those_above():
	var page = plugin.dock.show_page("Plan")
	await wait_until(func(): return not page.rooms.is_empty(), 60.0)
	page.floor_field.value = 1
	check(page.rooms.all(func(room): return room.floor == 1))
	var whole := _drawn_height()
	page.floor_field.value = 0
	page.cut_away.button_pressed = true
	check(_drawn_height() < whole - 2.0, "the upper floor is gone")
	EditorInterface.set_plugin_enabled(Startup.PLUGIN, false)
	check_eq(_drawn_height(), whole, "the cut ends with the dock")


func _check_ring(actual: PackedVector2Array, expected: Array):
	if check_eq(actual.size(), expected.size(), str(actual)):
		for index in expected.size():
			check_near(actual[index], expected[index], 1e-3)


func _drawn_height() -> float:
	building.generate_now()
	var top := 0.0
	for mesh in building.find_children("*", "MeshInstance3D", true, false):
		if mesh.is_visible_in_tree() and not mesh.is_queued_for_deletion():
			top = maxf(top, (mesh.global_transform * mesh.get_aabb()).end.y)
	return top
