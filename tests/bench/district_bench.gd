extends SceneTree
## From a GeoJSON file to a district's shells in the scene.

const Measure := preload("measure.gd")


func _initialize():
	await process_frame
	print(
		"`import_geojson` and `generate_now`, best of 3. Outlines have 6 corners and any bearing."
	)
	Measure.header(["Footprints", "Shells", "Meshes"])
	for count in [1000, 10_000]:
		var path := _write(count)
		var best := INF
		var meshes := 0
		for turn in 3:
			var district := BuildingDistrict.new()
			district.units = BuildingDistrict.UNITS_METRES
			district.detail_distance = 0.0
			root.add_child(district)
			var start := Measure.seconds()
			district.import_geojson(path)
			district.generate_now()
			best = minf(best, Measure.seconds() - start)
			meshes = district.get_stats().mesh_chunks
			district.free()
		Measure.row([str(count), "%.2f s" % best, str(meshes)])
		DirAccess.remove_absolute(path)
	quit()


func _write(count: int) -> String:
	var features := []
	var side := ceili(sqrt(count))
	for index in count:
		var place := Transform2D(index * 0.7, Vector2(index % side, index / side) * 32.0)
		var ring := []
		for corner in [[-10, -8], [10, -8], [11, 2], [2, 2], [1, 9], [-10, 9], [-10, -8]]:
			var point := place * Vector2(corner[0], corner[1])
			ring.append([point.x, point.y])
		var geometry := {"type": "Polygon", "coordinates": [ring]}
		var tags := {"height": 7 + index % 15}
		features.append({"type": "Feature", "properties": tags, "geometry": geometry})
	var file := FileAccess.open("user://district_bench.geojson", FileAccess.WRITE)
	file.store_string(JSON.stringify({"type": "FeatureCollection", "features": features}))
	return file.get_path_absolute()
