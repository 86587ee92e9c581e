extends "res://tests/harness/test_case.gd"
# renderers: gl_compatibility

const Fixtures := preload("fixtures.gd")

var terrain := Fixtures.bare()
var viewport := SubViewport.new()
var target := Node3D.new()
var map: Control = preload("res://addons/worldloom/extras/minimap.tscn").instantiate()


func test_it_follows_its_target_turns_and_shows_edits():
	terrain.layers = [Fixtures.flat(5)]
	terrain.sea_enabled = true
	Fixtures.stream(terrain, 32.0)
	viewport.size = Vector2i(232, 232)
	viewport.render_target_update_mode = SubViewport.UPDATE_ALWAYS
	viewport.add_child(map)
	for node in [terrain, target, viewport]:
		add_child(node)
	map.terrain = terrain
	map.target = target
	map.kind = "relief"
	target.position = Vector3(-5000, 0, 260)
	var pond := target.position + Vector3(0, 0, -100)
	check(not await _is_water_at(Vector2(100, 50)))
	terrain.sculpt(pond, 30.0, -30.0)
	check(await _is_water_at(Vector2(100, 50)), "to the north")
	target.rotation_degrees.y = 90.0
	map.turns = true
	check(await _is_water_at(Vector2(150, 100)), "on the right of someone who faces west")
	check_near(map.to_map(pond), Vector2(150, 100), 0.01)


func _is_water_at(pixel: Vector2) -> bool:
	await frames(2)
	await wait_until(map.is_complete, 60.0)
	await RenderingServer.frame_post_draw
	var color := viewport.get_texture().get_image().get_pixelv(map.position + pixel)
	return color.b > color.g
