## Small worlds that the terrain tests share.

## Rough ground and nothing on it, so that it is quick to build.
static func bare(size := Vector2i(128, 128)) -> TerrainGenerator:
	var terrain := TerrainGenerator.new()
	terrain.size = size
	terrain.layers = rough_layers()
	terrain.surfaces = []
	terrain.vegetation = []
	terrain.details = []
	return terrain


## Level grass at a height of 5, with rock and sand that lie nowhere.
static func meadow(size: Vector2i) -> TerrainGenerator:
	var terrain := bare(size)
	terrain.layers = [flat(5)]
	for surface_name in ["grass", "rock", "sand"]:
		var surface := TerrainSurface.new()
		surface.name = surface_name
		surface.min_height = 5000.0
		terrain.surfaces.append(surface)
	return terrain


static func rough_layers() -> Array:
	var layer := TerrainNoiseLayer.new()
	layer.scale = Vector2(60, 60)
	layer.height = 30.0
	layer.persistence = 0.6
	return [layer]


static func flat(height: float) -> TerrainNoiseLayer:
	var layer := TerrainNoiseLayer.new()
	layer.height = 0.0
	layer.base_height = height
	return layer


static func stream(terrain: TerrainGenerator, view_distance := 200.0) -> ChunkStreamer:
	var streamer := ChunkStreamer.new()
	streamer.view_distance = view_distance
	terrain.add_child(streamer)
	return streamer


static func ray_down(world: Node3D, at: Vector3, mask := 0xFFFFFFFF) -> Dictionary:
	var query := PhysicsRayQueryParameters3D.create(
		at + Vector3.UP * 40, at + Vector3.DOWN * 40, mask
	)
	return world.get_world_3d().direct_space_state.intersect_ray(query)


static func on_ground(terrain: TerrainGenerator, x: float, z: float) -> Vector3:
	return Vector3(x, terrain.get_height(x, z), z)


static func shown(generator: Node3D, type := "MeshInstance3D") -> Array:
	return generator.find_children("*", type, true, false).filter(
		func(node): return node.is_visible_in_tree()
	)


## Fills with the argument of each emission of `source`.
static func record(source: Signal) -> Array:
	var emissions := []
	source.connect(func(argument = null): emissions.append(argument))
	return emissions
