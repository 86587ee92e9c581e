extends "session.gd"

const SPEED := 60.0

var camera := Camera3D.new()


func make_generator() -> Node:
	var terrain := TerrainGenerator.new()
	terrain.apply_preset("inhabited")
	terrain.add_child(camera)
	streamer.view_distance = 1500
	return terrain


func fly(seconds: float):
	var place := Vector2(0.8, 0.6) * SPEED * seconds
	camera.position = Vector3(place.x, generator.get_height(place.x, place.y) + 5.0, place.y)


func edit() -> Callable:
	var at := camera.position.round()
	require(generator.sculpt(at, 12.0, 3.0))
	require(generator.paint_surface(at, 8.0, "rock"))
	var tree: Dictionary = generator.get_nearest_instance(at, 40.0)
	if tree:
		generator.remove_instance(tree.id)
	var height: float = generator.get_height(at.x, at.z)
	return func():
		var is_felled: bool = tree.is_empty() or tree.id in generator.get_removed_instances()
		return is_felled and generator.get_height(at.x, at.z) == height
