extends SceneTree
## Draw calls and triangles at eye level, with the demo's sun and shadows.
# renderers: gl_compatibility

const Measure := preload("measure.gd")

var viewport := SubViewport.new()
var camera := Camera3D.new()
var terrain := TerrainGenerator.new()
var generator: Node3D = terrain


func _initialize():
	viewport.size = Vector2i(320, 180)
	viewport.render_target_update_mode = SubViewport.UPDATE_DISABLED
	terrain.add_child(ChunkStreamer.new())
	terrain.get_child(0).view_distance = 2000
	var outdoors = load("res://addons/worldloom/extras/outdoors.tscn").instantiate()
	for node in [camera, terrain, outdoors]:
		viewport.add_child(node)
	root.add_child(viewport)
	await process_frame
	await _report()
	quit()


func _report():
	print("A 2 km view, 16:9 at 75°. Draw calls include those for shadows.")
	Measure.header(["View", "Draw calls", "Triangles", "Shadow triangles"])
	for preset in ["continent", "alpine"]:
		terrain.apply_preset(preset)
		_stand_at(_thickest_forest())
		var counts := []
		for yaw in [0, 90, 180, 270]:
			counts.append(await _count(yaw))
		_print_row("%s, thickest forest, worst of 4 bearings" % preset, counts.max())
	_plant_forest_to_the_west()
	_stand_at(Vector2(30, 0))
	_print_row("facing a forest 30 m away", await _count(90))
	_print_row("turned away from it", await _count(270))
	terrain.vegetation = []
	_print_row("turned away, with no forest at all", await _count(270))


func _thickest_forest() -> Vector2:
	var places := range(400).map(func(n): return Vector2(n % 20 - 10, floorf(n / 20.0) - 10) * 200)
	var counts := places.map(
		func(place): return terrain.get_instances(Rect2(place, Vector2.ZERO).grow(60)).size()
	)
	return places[counts.find(counts.max())]


func _plant_forest_to_the_west():
	terrain.apply_preset("default")
	terrain.layers = []
	terrain.details = []
	var forest := TerrainScatterRule.new()
	forest.density = 200
	forest.mask = TerrainRadialMask.new()
	forest.mask.center = Vector2(-5000, 0)
	forest.mask.radius = 5000
	forest.mask.falloff = 0
	forest.mask.roughness = 0
	terrain.vegetation = [forest]


func _stand_at(place: Vector2):
	camera.position = Vector3(place.x, terrain.get_height(place.x, place.y) + 1.7, place.y)


func _count(yaw: float) -> Array:
	camera.rotation_degrees.y = yaw
	generator.generate_now()
	viewport.render_target_update_mode = SubViewport.UPDATE_ONCE
	await RenderingServer.frame_post_draw
	var counts := []
	for info in [
		Viewport.RENDER_INFO_DRAW_CALLS_IN_FRAME, Viewport.RENDER_INFO_PRIMITIVES_IN_FRAME
	]:
		for type in [Viewport.RENDER_INFO_TYPE_VISIBLE, Viewport.RENDER_INFO_TYPE_SHADOW]:
			counts.append(viewport.get_render_info(type, info))
	return [counts[0] + counts[1]] + counts.slice(2)


func _print_row(label: String, counts: Array):
	Measure.row([label] + counts)
