extends RefCounted
## Looks for the most appealing outing near the origin, one square of the map at a time.

const Outing := preload("outing.gd")

## Each square costs a settlement's planning. So the search ends at a town by water, and goes
## beyond the nearest squares only while it has found nothing.
const GOOD_APPEAL := 5.2
const NEAREST_SQUARES := 4
const REACH := 3

## Null if there is none.
var best: Outing

var _terrain: TerrainGenerator
var _squares: Array[Rect2] = []
var _searched := 0


func _init(terrain: TerrainGenerator) -> void:
	_terrain = terrain
	var side: Vector2 = Vector2.ONE * terrain.settlement_settings.spacing
	for x: int in range(-REACH, REACH):
		for z: int in range(-REACH, REACH):
			_squares.append(Rect2(Vector2(x, z) * side, side).grow(-1.0))
	_squares.sort_custom(func(a: Rect2, b: Rect2) -> bool: return _remoteness(a) < _remoteness(b))


## The middle of the next square. Once the ground there is loaded, [method advance] is quick.
func get_next_place() -> Vector3:
	var middle := _squares[_searched].get_center()
	return Vector3(middle.x, 0.0, middle.y)


## Searches one more square. Returns whether [member best] is final.
func advance() -> bool:
	for settlement: Dictionary in _terrain.get_settlements(_squares[_searched]):
		var buildings := _terrain.get_settlement_buildings(settlement.id)
		for road: Dictionary in _terrain.get_settlement_roads(settlement.id):
			if road.kind == "highway":
				_consider(Outing.new(_terrain, buildings, road.points))
	_searched += 1
	if best == null:
		return _searched == _squares.size()
	return best.appeal >= GOOD_APPEAL or _searched >= NEAREST_SQUARES


## From just off the origin, which breaks ties.
func _remoteness(square: Rect2) -> float:
	return square.get_center().distance_to(Vector2(-2.0, -1.0))


func _consider(outing: Outing) -> void:
	if outing.appeal > (-INF if best == null else best.appeal):
		best = outing
