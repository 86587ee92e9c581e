## What the tests of buildings share.

static func preset(parent: Node, name: String, floor_count := 0) -> BuildingGenerator:
	var building := BuildingGenerator.new()
	building.apply_preset(name)
	if floor_count > 0:
		building.floor_count = floor_count
	parent.add_child(building)
	return building


## Nodes that a generator made, which are internal.
static func parts(building: Node, type: String) -> Array:
	return building.find_children("*", type, true, false)


static func exterior(building: Node) -> MeshInstance3D:
	return building.find_child("Exterior", true, false)


static func materials(building: Node) -> Array:
	var all := []
	for node in parts(building, "MeshInstance3D"):
		all.append_array(range(node.mesh.get_surface_count()).map(node.mesh.surface_get_material))
	return all


## A patch of ground at the foot of each porch, which stays clear of the basement.
static func add_street(building: BuildingGenerator):
	for section in building.get_plan().sections:
		var ground := StaticBody3D.new()
		var shape := CollisionShape3D.new()
		shape.shape = BoxShape3D.new()
		shape.shape.size = Vector3(4, 1, 4)
		ground.position = section.entrance + Vector3.DOWN * 0.5
		ground.add_child(shape)
		building.add_child(ground)


static func ray(building: Node3D, from: Vector3, to: Vector3) -> Dictionary:
	var query := PhysicsRayQueryParameters3D.create(
		building.to_global(from), building.to_global(to)
	)
	return building.get_world_3d().direct_space_state.intersect_ray(query)


## Two houses with flat roofs, 9 and 21 m high. Returns `path`.
static func write_geojson(path: String) -> String:
	var features := []
	for index in 2:
		var west := 13.0 + 0.0004 * index
		var ring := [
			[west, 52], [west + 3e-4, 52], [west + 3e-4, 52.0001], [west, 52.0001], [west, 52]
		]
		var tags := {"@id": "way/%d" % (index + 1), "height": 9 + 12 * index, "roof:shape": "flat"}
		var geometry := {"type": "Polygon", "coordinates": [ring]}
		features.append({"type": "Feature", "properties": tags, "geometry": geometry})
	var text := JSON.stringify({"type": "FeatureCollection", "features": features}, "", false, true)
	FileAccess.open(path, FileAccess.WRITE).store_string(text)
	return path
