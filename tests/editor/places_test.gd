@tool
# editor: true
extends "res://tests/harness/editor_case.gd"
## Districts and dungeons in the dock.

const Fixtures := preload("res://tests/building/fixtures.gd")


func test_an_import_of_footprints_is_one_undo_step_and_is_saved():
	await press("Real district")
	var district: BuildingDistrict = plugin.dock.generator
	var samples := district.get_footprints().size()
	var page = plugin.dock.show_page("Footprints")
	page.import_from(Fixtures.write_geojson(scratch_path("street.geojson")))
	await wait_until(func(): return page.readout.text == "2 footprints, 2 with a height.", 30.0)
	undo()
	check_eq(district.get_footprints().size(), samples)
	redo()
	await save_and_reopen()
	check_eq(scene.get_node("BuildingDistrict").get_footprints().size(), 2)


func test_the_plan_shows_each_level_of_a_dungeon():
	await press("Dungeon")
	var page = plugin.dock.show_page("Plan")
	await wait_until(func(): return not page.rooms.is_empty(), 60.0)
	check(page.rooms.any(func(room): return room.type == "entrance"))
	page.floor_field.value = -1
	check(page.rooms.any(func(room): return room.type == "throne_room"))
	await frames(2)
