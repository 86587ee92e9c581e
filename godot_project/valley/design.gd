extends RefCounted
## Directs a default landscape from a script, with all that the editor's Place page offers.

const TOWN := Vector2(-700.0, 1200.0)
const MOUNTAIN := Vector2(-140.0, 1200.0)
const HUT := Vector2(-215.0, 1085.0)
const DESERT := Vector2(-520.0, 690.0)


static func apply(terrain: TerrainGenerator) -> void:
	_put(terrain, TerrainStamp.new(), MOUNTAIN)
	var mesa := TerrainStamp.new()
	mesa.shape = TerrainStamp.SHAPE_MESA
	mesa.size = Vector2(380.0, 300.0)
	mesa.height = 130.0
	_put(terrain, mesa, DESERT + Vector2(30.0, -60.0))
	var town := TerrainTown.new()
	town.town_name = "Underfell"
	_put(terrain, town, TOWN)
	var lake := TerrainLake.new()
	lake.size = Vector2(130.0, 90.0)
	_put(terrain, lake, TOWN + Vector2(-150.0, 190.0), -0.8)

	var hut := BuildingGenerator.new()
	hut.apply_preset("cottage")
	_put(terrain, hut, HUT)
	var door: Vector3 = hut.transform * hut.get_plan().sections[0].entrance
	var road := TerrainRoad.new()
	road.find_route = true
	_lay(terrain, road, [TOWN, Vector2(door.x, door.z)])
	var lamps := TerrainRow.new()
	lamps.kind = TerrainRow.KIND_LAMPS
	lamps.spacing = 30.0
	road.add_child(lamps)
	_add_fields(terrain)
	_paint_desert(terrain)


static func _add_fields(terrain: TerrainGenerator) -> void:
	var corner := TOWN + Vector2(185.0, 160.0)
	for kind: int in [TerrainRow.KIND_FENCE, TerrainRow.KIND_WALL, TerrainRow.KIND_HEDGE]:
		var row := TerrainRow.new()
		row.set(&"kind", kind)
		var start := corner + Vector2(0.0, 7.0 * kind)
		_lay(terrain, row, [start, start + Vector2(50.0, 0.0), start + Vector2(80.0, 25.0)])
	var pasture := TerrainZone.new()
	pasture.radius = 12.0
	_put(terrain, pasture, corner + Vector2(60.0, 50.0))
	terrain.paint_tint(
		_on_ground(terrain, corner + Vector2(20.0, 45.0)), 28.0, Color(1.7, 1.3, 0.8)
	)


static func _paint_desert(terrain: TerrainGenerator) -> void:
	var sample := TerrainGenerator.new()
	sample.apply_preset("continent")
	var desert: TerrainBiome = sample.biomes[sample.get_biome_names().find("desert")]
	sample.free()
	desert.painted_only = true
	terrain.biomes = [desert]
	for offset: Vector2 in [Vector2.ZERO, Vector2(170.0, -70.0), Vector2(-150.0, -90.0)]:
		terrain.paint_biome(_on_ground(terrain, DESERT + offset), 230.0, "desert", 1.0, 0.3)


static func _put(terrain: TerrainGenerator, node: Node3D, place: Vector2, lift := 0.0) -> void:
	node.position = _on_ground(terrain, place) + Vector3.UP * lift
	terrain.add_child(node, true)


static func _lay(terrain: TerrainGenerator, path: Path3D, places: Array[Vector2]) -> void:
	path.curve = Curve3D.new()
	for place: Vector2 in places:
		path.curve.add_point(_on_ground(terrain, place))
	terrain.add_child(path, true)


static func _on_ground(terrain: TerrainGenerator, place: Vector2) -> Vector3:
	return Vector3(place.x, terrain.get_height(place.x, place.y), place.y)
