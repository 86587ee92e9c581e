## Small worlds that the tests of caves, volumes and digs share.

const Terrains := preload("../terrain/fixtures.gd")

## The ends of the tunnel's axis. Its floor is level with the plain.
const TUNNEL := [Vector3(8, 7.5, 32), Vector3(56, 7.5, 32)]


## A plain at a height of 5, with a wall of rock across it at x = 32 that nobody can climb.
static func ridge() -> TerrainGenerator:
	var terrain := Terrains.meadow(Vector2i(64, 64))
	var wall := TerrainExpressionLayer.new()
	wall.expression = "clamp(40 - 3 * abs(x - 32), 0, 20)"
	terrain.layers.append(wall)
	return terrain


static func dig_tunnel(terrain: TerrainGenerator) -> Dictionary:
	return terrain.dig_capsule(TUNNEL[0], TUNNEL[1], 2.5)


## A preset with no plants, which make it slow and stand in the way.
static func bare(preset: String, world_seed := 0) -> TerrainGenerator:
	var terrain := TerrainGenerator.new()
	terrain.apply_preset(preset)
	terrain.seed = world_seed
	terrain.vegetation = []
	terrain.details = []
	return terrain


static func nearest_cave(terrain: TerrainGenerator, to := Vector2.ZERO) -> Dictionary:
	var mouths := terrain.get_cave_entrances(Rect2(to, Vector2.ZERO).grow(600.0))
	var distance := func(mouth): return to.distance_to(Vector2(mouth.position.x, mouth.position.z))
	mouths.sort_custom(func(a, b): return distance.call(a) < distance.call(b))
	return mouths[0]


## One of each kind of edit, on `ridge`.
static func edit(terrain: TerrainGenerator):
	dig_tunnel(terrain)
	terrain.fill(Vector3(10, 14, 10), 3.0, "sand")
	terrain.fill_box(Transform3D(Basis(Vector3.UP, 0.5), Vector3(54, 6, 10)), Vector3(6, 4, 3))
	terrain.smooth_volume(Vector3(54, 8, 10), 3.0)
	terrain.cut_hole(Vector3(10, 5, 54), 3.0)


## All that `edit` changes, as the queries tell it.
static func state(terrain: Object) -> Array:
	var floors := []
	for index in 32 * 32:
		var at := Vector3(index % 32 * 2 + 0.3, 8.0, floori(index / 32.0) * 2 + 0.4)
		floors.append(snappedf(terrain.get_floor_height(at), 0.01))
	var top := Vector3(10, terrain.get_floor_height(Vector3(10, 30, 10)), 10)
	return [floors, snappedf(top.y, 0.1), terrain.get_surface_at(top), terrain.is_hole(10, 54)]
