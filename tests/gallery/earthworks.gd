## Roads, a river and buildings, laid by hand on `rolling_hills` for the gallery.

const RIVER := [-470, 350, -440, 250, -440, 170, -410, 100, -425, 30, -410, -90]
const BROOK := [-540, 260, -500, 205, -440, 170]
const ROAD := [
	-900, 230, -580, 135, -500, 120, -425, 132, -330, 105, -285, 10, -250, -120, -240, -400
]
const TRACK := [-330, 105, -315, 180, -340, 250, -380, 330]
const STREET := [-285, 10, -312, 36, -335, 48]


static func add_to(terrain: TerrainGenerator):
	_add_house(terrain, "cottage", Vector2(-335, 22), 0.2)
	_add_house(terrain, "panel_block", Vector2(-370, 72), 2.6)
	var square := TerrainPad.new()
	square.size = Vector2(20, 14)
	square.paving = TerrainPad.PAVING_COBBLES
	square.position = Vector3(-340, terrain.get_height(-340, 48), 48)
	terrain.add_child(square)
	_lay(terrain, TerrainRiver.new(), RIVER)
	var brook: TerrainRiver = _lay(terrain, TerrainRiver.new(), BROOK)
	brook.width = 3.5
	brook.depth = 0.6
	_lay(terrain, TerrainRoad.new(), ROAD)
	var track: TerrainRoad = _lay(terrain, TerrainRoad.new(), TRACK)
	track.paving = TerrainRoad.PAVING_TRACK
	track.width = 3.4
	track.max_grade = 14.0
	var street: TerrainRoad = _lay(terrain, TerrainRoad.new(), STREET)
	street.paving = TerrainRoad.PAVING_COBBLES
	street.width = 5.0


static func _add_house(terrain: TerrainGenerator, preset: String, place: Vector2, turn: float):
	var house := BuildingGenerator.new()
	house.apply_preset(preset)
	house.position = Vector3(place.x, terrain.get_height(place.x, place.y) + 0.5, place.y)
	house.rotation.y = turn
	terrain.add_child(house)


## Draws a smooth curve through `places`, which are x and z in turn.
static func _lay(terrain: TerrainGenerator, path: Path3D, places: Array) -> Path3D:
	var points := range(0, places.size(), 2).map(
		func(i): return Vector3(places[i], 0, places[i + 1])
	)
	path.curve = Curve3D.new()
	for i in points.size():
		var handle: Vector3 = (
			(points[mini(i + 1, points.size() - 1)] - points[maxi(i - 1, 0)]) / 6.0
		)
		path.curve.add_point(points[i], -handle, handle)
	terrain.add_child(path)
	return path
