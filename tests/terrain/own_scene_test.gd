extends "res://tests/harness/picture_case.gd"
## A user's scene as vegetation, beside the same scene placed by hand.
# renderers: gl_compatibility, forward_plus
# timeout: 300

const Fixtures := preload("fixtures.gd")
const Scenes := preload("scenes.gd")

var terrain := Fixtures.bare(Vector2i(64, 64))
var rule := TerrainScatterRule.new()


func test_awkward_parts_look_and_cast_shadows_as_in_the_scene():
	await _compare(Scenes.awkward(), 9.0, 0.002)


func test_csg_sprites_and_inner_copies_look_as_in_the_scene():
	await _compare(Scenes.made_in_godot(), 9.0, 0.002)


func test_hundreds_of_materials_are_all_drawn():
	await _compare(Scenes.mosaic(300), 9.0, 0.002)


func test_visibility_ranges_choose_the_parts():
	for distance in [9.0, 150.0]:
		await _compare(Scenes.ranged(), distance, 0.002)


func test_an_impostor_stands_in_for_a_leafy_tree():
	await _compare(Scenes.leafy(), 200.0, 0.06)
	var quads := _drawn_meshes().map(func(mesh): return mesh.get_faces().size())
	check_eq(quads, [6])
	rule.impostor_enabled = false
	terrain.generate_now()
	check(_drawn_meshes()[0].get_faces().size() > 100)


func _compare(root: Node3D, distance: float, allowed: float):
	if viewport == null:
		_plant()
	rule.scene = Scenes.pack(root)
	rule.enabled = true
	var place: Transform3D = terrain.get_instances(Rect2(0, 0, 64, 64))[0].transform
	var middle := place.origin + Vector3.UP * 2.5
	camera.look_at_from_position(middle + Vector3(0.3, 0.3, 0.9) * distance, middle)
	camera.fov = rad_to_deg(2.0 * atan(4.0 / distance))
	var scattered := await _picture()
	rule.enabled = false
	var bare := await _picture()
	var by_hand := Node3D.new()
	by_hand.transform = place
	by_hand.add_child(rule.scene.instantiate())
	viewport.add_child(by_hand)
	await frames(2)
	var placed := await _picture()
	by_hand.free()
	rule.enabled = true
	terrain.generate_now()
	check(_share_differing(placed, bare) > 0.04, "the scene is in view")
	var share := _share_differing(placed, scattered)
	check(share < allowed, "%s of the picture differs" % share)


func _plant():
	terrain.layers = []
	rule.max_count = 1
	rule.clumping = 0.0
	rule.tilt = 0.0
	rule.color_b = Color.WHITE
	rule.foot_radius = 0.01
	terrain.vegetation = [rule]
	_set_stage(terrain, Vector3.ONE, Vector3.ZERO)
	viewport.get_child(1).shadow_enabled = true


func _drawn_meshes() -> Array:
	var stands := Fixtures.shown(terrain, "MultiMeshInstance3D").filter(
		func(it): return it.multimesh
	)
	return stands.map(func(stand): return stand.multimesh.mesh)
