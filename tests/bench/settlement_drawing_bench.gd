extends "terrain_drawing_bench.gd"
## The draw calls of a town's buildings, with the demo's sun and shadows.
# renderers: gl_compatibility

const Town := preload("town.gd")


func _report():
	terrain.get_child(0).view_distance = 700
	terrain.apply_preset("inhabited")
	var town := Town.largest(terrain)
	print("A town of %d buildings. Draw calls include those for shadows." % town.building_count)
	var counts := [await _count_views(town)]
	terrain.settlement_settings.styles = []
	counts.append(await _count_views(town))
	Measure.header(["View", "Draw calls", "With no buildings", "Added"])
	for view in counts[0]:
		_print_row(view, [counts[0][view], counts[1][view], counts[0][view] - counts[1][view]])


func _count_views(town: Dictionary) -> Dictionary:
	var counts := {}
	camera.position = town.position + Vector3.UP * 1.7
	camera.rotation_degrees.x = 0
	for yaw in [0, 90, 180, 270]:
		counts["From the square, bearing %d°" % yaw] = (await _count(yaw))[0]
	camera.position = town.position + Vector3(0, 160, town.radius + 80)
	camera.rotation_degrees.x = -25
	counts["All of it, from the air"] = (await _count(0))[0]
	return counts
