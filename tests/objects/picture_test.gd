extends "res://tests/harness/picture_case.gd"
## Nothing pops when a scene takes the place of a plant or of a far mesh.
# renderers: gl_compatibility, forward_plus

const Fixtures := preload("fixtures.gd")


func test_a_live_tree_looks_as_its_instance_did():
	var terrain := Fixtures.plain([])
	var rule := TerrainScatterRule.new()
	rule.density = 20.0
	rule.wind = 0.0
	rule.color_a = Color.ORANGE
	terrain.vegetation = [rule]
	var tree := terrain.get_nearest_instance(Vector3(64, 0, 64), 100.0)
	_set_stage(terrain, tree.position + Vector3(0, 4, 13), tree.position + Vector3.UP * 5)
	var before := await _picture()
	rule.live_scene = Fixtures.Scenes.pack(StaticBody3D.new())
	var after := await _picture()
	check(_share_differing(before, after) < 0.002)
	terrain.get_object_node(tree.id).hide()
	check(_share_differing(before, await _picture()) > 0.05, "the instance is not drawn too")


func test_a_far_mesh_looks_as_its_scene_does():
	var terrain := Fixtures.plain([Fixtures.rule("chest", 30.0)])
	var object := terrain.get_nearest_spawn("chest", Vector3(64, 0, 64))
	_set_stage(terrain, object.position + Vector3(0, 2, 14), object.position)
	camera.fov = 10.0
	var live := await _picture()
	terrain.spawns[0].live_distance = 1.0
	check(_share_differing(live, await _picture()) > 0.05, "it has gone")
	terrain.spawns[0].visible_from_afar = true
	check(_share_differing(live, await _picture()) < 0.002)
	check_eq(terrain.get_object_node(object.id), null)
