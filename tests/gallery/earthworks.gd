## Roads, a river and a pad, laid by hand on `rolling_hills` for the gallery.


static func add_to(terrain: TerrainGenerator):
	_lay(terrain, TerrainRiver.new(), [-420, 330, -260, 170, -90, 130, 20, 40, 150, 60, 300, -60, 520, -90])
	var brook: TerrainRiver = _lay(terrain, TerrainRiver.new(), [-150, -160, -140, -20, -90, 130])
	brook.width = 4.0
	brook.depth = 0.7
	_lay(terrain, TerrainRoad.new(), [-200, -700, -20, -300, 10, -80, 60, 20, 110, 150, 60, 330, 260, 900])
	var track: TerrainRoad = _lay(terrain, TerrainRoad.new(), [110, 150, 220, 170, 330, 120, 600, 220])
	track.paving = TerrainRoad.PAVING_TRACK
	track.width = 3.4
	track.max_grade = 12.0
	var street: TerrainRoad = _lay(terrain, TerrainRoad.new(), [10, -80, 60, -95, 120, -80])
	street.paving = TerrainRoad.PAVING_COBBLES
	street.width = 5.0
	var square := TerrainPad.new()
	square.size = Vector2(26, 20)
	square.paving = TerrainPad.PAVING_COBBLES
	square.position = Vector3(130, terrain.get_height(119, -80), -78)
	terrain.add_child(square)


## Draws a smooth curve through `places`, which are x and z in turn.
static func _lay(terrain: TerrainGenerator, path: Path3D, places: Array) -> Path3D:
	var points := range(0, places.size(), 2).map(func(i): return Vector3(places[i], 0, places[i + 1]))
	path.curve = Curve3D.new()
	for i in points.size():
		var handle: Vector3 = (points[mini(i + 1, points.size() - 1)] - points[maxi(i - 1, 0)]) / 6.0
		path.curve.add_point(points[i], -handle, handle)
	terrain.add_child(path)
	return path
