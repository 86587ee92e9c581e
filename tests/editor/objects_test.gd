@tool
# editor: true
extends "res://tests/harness/editor_case.gd"
## Spawn rules in the editor.

const Fixtures := preload("../objects/fixtures.gd")
const View := preload("res://addons/worldloom/editor/view.gd")


func test_scenes_show_round_the_camera_and_stay_out_of_the_file():
	var terrain: TerrainGenerator = add_to_scene(Fixtures.plain())
	View.look(Vector3(0, 15, 10), Vector3(0, 5, 0))
	await wait_until(func(): return terrain.get_object_nodes().size() > 2, 60.0)
	var ids := Fixtures.ids(terrain.get_spawns(Fixtures.AREA))
	check_eq(save().get_string_from_utf8().count("[node "), 2)
	await save_and_reopen()
	terrain = scene.get_child(0)
	check_eq(Fixtures.ids(terrain.get_spawns(Fixtures.AREA)), ids)
	await wait_until(func(): return not terrain.get_object_nodes().is_empty(), 60.0)
	terrain.spawns = []
	await wait_until(func(): return terrain.get_object_nodes().is_empty(), 60.0)
