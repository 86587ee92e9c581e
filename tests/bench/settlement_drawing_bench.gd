extends "terrain_drawing_bench.gd"
## The draw calls of a town's buildings, with the demo's sun and shadows.
# renderers: gl_compatibility

const Town := preload("town.gd")


func _report():
	terrain.get_child(0).view_distance = 700
	print("Draw calls include those for shadows.")
	await _report_town("inhabited", "")
	await _report_town("provinces", "city")


func _report_town(preset: String, kind: String):
	terrain.apply_preset(preset)
	var town := Town.largest(terrain, kind)
	print("\n`%s`, %d buildings." % [preset, town.building_count])
	var route := Town.route(terrain, town)
	var counts := [await _count_views(town, route)]
	terrain.settlement_settings.kinds = []
	terrain.settlement_settings.styles = []
	counts.append(await _count_views(town, route))
	Measure.header(["View", "Draw calls", "With no buildings", "Added"])
	for view in counts[0]:
		_print_row(view, [counts[0][view], counts[1][view], counts[0][view] - counts[1][view]])


func _count_views(town: Dictionary, route: Curve3D) -> Dictionary:
	var counts := {}
	camera.position = town.position + Vector3.UP * 1.7
	camera.rotation_degrees.x = 0
	for yaw in [0, 90, 180, 270]:
		counts["From the square, bearing %d°" % yaw] = (await _count(yaw))[0]
	for share in [0.25, 0.4, 0.6]:
		var along: float = share * route.get_baked_length()
		var way := route.sample_baked(along + 5.0) - route.sample_baked(along)
		camera.position = route.sample_baked(along) + Vector3.UP * 1.5
		var yaw := rad_to_deg(atan2(-way.x, -way.z))
		counts["On the road through it, at %d%%" % (100 * share)] = (await _count(yaw))[0]
	camera.position = town.position + Vector3(0, 160, town.radius + 80)
	camera.rotation_degrees.x = -25
	counts["All of it, from the air"] = (await _count(0))[0]
	return counts
