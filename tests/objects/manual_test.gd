extends "case.gd"
## The scripts of the manual's page, used as it says.

const Sample := preload("../docs/sample.gd")


func test_the_chest_stays_looted():
	await _visit(Fixtures.plain([Fixtures.rule("chest", 12.0, _scene("StaticBody3D"))]))
	var id: int = _nearest().id
	check(not world.get_object_node(id).is_empty)
	world.get_object_node(id).loot()
	for place in [Vector3.ONE, Vector3.ONE * 900, Vector3.ZERO]:
		await _go_to(place)
		check(place.x > 100 or world.get_object_node(id).is_empty)


func test_the_tree_falls_and_then_goes():
	var terrain := Fixtures.plain([])
	terrain.vegetation = [TerrainScatterRule.new()]
	terrain.vegetation[0].live_scene = _scene("Node3D")
	await _visit(terrain)
	var tree := terrain.get_nearest_instance(Vector3.ZERO, 200.0)
	await _go_to(tree.position)
	var node := terrain.get_object_node(tree.id)
	node.chop()
	await physics_frames(170)
	check(node.global_basis.y.y < 0.2)
	await physics_frames(320)
	check(not is_instance_valid(node) and terrain.get_object(tree.id).is_empty())


func _scene(base: String) -> PackedScene:
	var is_it := func(it): return it.page.ends_with("objects.md") and "extends " + base in it.lines
	var script := GDScript.new()
	script.source_code = Sample.all().filter(is_it)[0].source()
	script.reload()
	return Fixtures.Scenes.pack(script.new())
