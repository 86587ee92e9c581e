extends SceneTree
## From a new node to a building in the scene, with its collision.

const Measure := preload("measure.gd")


func _initialize():
	await process_frame
	print("`generate_now` and one physics step, best of 3. The first building paints the textures.")
	Measure.header(["Building", "Floor area", "First", "Beside another", "Surfaces outside"])
	for size in [[30, 5], [116, 9], [1150, 9]]:
		var best := [INF, INF]
		var cells := []
		for turn in 3:
			var pair := []
			for index in 2:
				var start := Measure.seconds()
				pair.append(_build(size[0], size[1], 100.0 * index))
				await physics_frame
				await process_frame
				best[index] = minf(best[index], 1000.0 * (Measure.seconds() - start))
			cells = ["%d m, %d floors" % size, "%d m²" % _area(pair[0])]
			cells += ["%.0f ms" % best[0], "%.0f ms" % best[1], str(_surfaces_outside(pair[0]))]
			for building in pair:
				building.free()
		Measure.row(cells)
	quit()


func _build(width: float, floor_count: int, z: float) -> BuildingGenerator:
	var building := BuildingGenerator.new()
	building.width = width
	building.floor_count = floor_count
	building.position.z = z
	root.add_child(building)
	building.generate_now()
	return building


func _area(building: BuildingGenerator) -> float:
	var rooms := building.get_rooms().filter(func(room): return room.floor >= 0)
	return rooms.reduce(func(sum, room): return sum + room.area, 0.0)


## Each is one draw call, and one more for each shadow pass.
func _surfaces_outside(building: BuildingGenerator) -> int:
	var count := 0
	for node in building.find_children("*", "GeometryInstance3D", true, false):
		if node.visibility_range_end == 0.0:
			count += (node if node is MeshInstance3D else node.multimesh).mesh.get_surface_count()
	return count
