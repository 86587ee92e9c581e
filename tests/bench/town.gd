## Finds what the benchmarks of settlements look at.

static func largest(terrain: TerrainGenerator, kind := "") -> Dictionary:
	var towns := terrain.get_settlements(Rect2(-1600, -1600, 3800, 3800))
	towns = towns.filter(func(town): return town.kind == kind)
	towns.sort_custom(func(a, b): return a.building_count > b.building_count)
	return towns[0]


## In by one road from the square and out by another, from beyond the edge of the town.
static func route(terrain: TerrainGenerator, town: Dictionary) -> Curve3D:
	var roads := terrain.get_settlement_roads(town.id).map(func(road): return Array(road.points))
	roads = roads.filter(func(points): return points[0] == town.position)
	roads[0].reverse()
	var curve := Curve3D.new()
	for point in roads[0] + roads[1].slice(1):
		if point.distance_to(town.position) < town.radius + 80.0:
			curve.add_point(point)
	return curve
