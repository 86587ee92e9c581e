extends RefCounted
## A walk along a highway, from outside a settlement to a room upstairs in one of its houses.

## A building is on the highway if its entrance is this near the middle of it.
const FRONTAGE := 14.0
## How far before the first house the walk starts, and how far past it it goes if it can.
const APPROACH := 50.0
const WAY_IN := 60.0
## Each leg must end within the navigation meshes around its start.
const LEG := 16.0
const WATER_DISTANCES: Array[float] = [20.0, 40.0, 70.0]
const WATER_DIRECTIONS := 8

## Places on the highway, then the building's entrance, and last the room.
var stops := PackedVector3Array()
## As [method TerrainGenerator.get_settlement_buildings] gives it.
var building := {}
## As [method TerrainGenerator.get_building_plan] gives it.
var room := {}
## Higher for a larger settlement, and for water in sight. -INF if there is no such walk.
var appeal := -INF

var _terrain: TerrainGenerator
var _road := Curve3D.new()


## [param highway] runs outwards from the middle of the settlement.
func _init(
	terrain: TerrainGenerator, buildings: Array[Dictionary], highway: PackedVector3Array
) -> void:
	_terrain = terrain
	_road.bake_interval = 2.0
	for point: Vector3 in highway:
		_road.add_point(point)
	var frontages := buildings.filter(_is_on_the_road)
	var tall := frontages.filter(func(it: Dictionary) -> bool: return it.floor_count > 1)
	if tall.is_empty():
		return
	var edge: float = frontages.map(_offset_of).max()
	var misses := tall.map(
		func(it: Dictionary) -> float: return absf(edge - WAY_IN - _offset_of(it))
	)
	building = tall[misses.find(misses.min())]
	_choose_room()
	_lay_stops(minf(edge + APPROACH, _road.get_baked_length()), _offset_of(building))
	if _terrain.get_water_depth(stops[0].x, stops[0].z) == 0.0:
		appeal = log(buildings.size()) + 8.0 * minf(_share_of_water(stops[0]), 0.2)


func _is_on_the_road(candidate: Dictionary) -> bool:
	var entrance: Vector3 = candidate.entrances[0]
	return _road.get_closest_point(entrance).distance_to(entrance) < FRONTAGE


func _offset_of(candidate: Dictionary) -> float:
	return _road.get_closest_offset(candidate.entrances[0])


## The largest bedroom or living room one floor up, or else any room there.
func _choose_room() -> void:
	var largest := -INF
	for candidate: Dictionary in _terrain.get_building_plan(building.id).rooms:
		var is_lived_in: bool = String(candidate.type) in ["bedroom", "living_room"]
		var size: float = candidate.area if is_lived_in else 0.0
		if candidate.floor == 1 and size > largest:
			room = candidate
			largest = size


func _lay_stops(from: float, to: float) -> void:
	var legs := maxi(ceili((from - to) / LEG), 1)
	for leg: int in legs + 1:
		stops.append(_road.sample_baked(lerpf(from, to, float(leg) / legs)))
	stops.append(building.entrances[0])
	stops.append(building.transform * room.center)


func _share_of_water(around: Vector3) -> float:
	var wet := 0.0
	for turn: int in WATER_DIRECTIONS:
		for distance: float in WATER_DISTANCES:
			var at := (
				around + Vector3(distance, 0, 0).rotated(Vector3.UP, TAU * turn / WATER_DIRECTIONS)
			)
			wet += float(_terrain.get_water_depth(at.x, at.z) > 0.0)
	return wet / (WATER_DIRECTIONS * WATER_DISTANCES.size())
