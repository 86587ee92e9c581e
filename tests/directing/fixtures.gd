## What the tests of placed things share.

static func lay(terrain: Node3D, path: Path3D, places: Array) -> Path3D:
	path.curve = Curve3D.new()
	for place in places:
		path.curve.add_point(Vector3(place.x, 0, place.y))
	terrain.add_child(path)
	return path


static func town(terrain: Node3D, place: Vector2, radius := 90.0) -> TerrainTown:
	var made := TerrainTown.new()
	made.position = Vector3(place.x, 0, place.y)
	made.radius = radius
	terrain.add_child(made, true)
	return made


static func body(parent: Node, at: Vector3) -> CharacterBody3D:
	var made := CharacterBody3D.new()
	var shape := CollisionShape3D.new()
	shape.shape = CapsuleShape3D.new()
	shape.position.y = 1.0
	made.add_child(shape)
	made.position = at
	parent.add_child(made)
	return made
