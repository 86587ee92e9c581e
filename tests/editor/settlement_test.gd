@tool
# editor: true
extends "res://tests/harness/editor_case.gd"
## Settlements on the dock's map.

const Fixtures := preload("../settlement/fixtures.gd")
const View := preload("res://addons/worldloom/editor/view.gd")


func test_freezing_a_settlement_is_one_undo_step():
	var terrain: TerrainGenerator = add_to_scene(Fixtures.village())
	var home := Fixtures.home_of(terrain)
	await select(terrain)
	View.look(home.position + Vector3(0, 60, 30), home.position)
	plugin.dock.show_page("Map")
	await frames(3)
	await press("Freeze settlement")
	check(Fixtures.home_of(terrain).frozen)
	undo()
	check(not Fixtures.home_of(terrain).frozen and not terrain.has_node("Settlement"))
	redo()
	check_eq(terrain.get_node("Settlement/Buildings").get_child(0).owner, scene)
