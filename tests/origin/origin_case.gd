extends "res://tests/harness/test_case.gd"
## The base of tests in a scene with a moving origin.

const Bodies := preload("../physics/bodies.gd")
const Terrains := preload("../terrain/fixtures.gd")
const Tracks := preload("../track/fixtures.gd")

const FAR := Vector3i(1_000_000, 0, -1_000_000)
## Moved and turned by amounts that 32 bits cannot hold far out.
const ASKEW := Transform3D(Basis(Vector3.UP, 0.6), Vector3(3.37, 1.5, -8.21))

var origin := WorldloomOrigin.new()
var player := Marker3D.new()
var streamer: ChunkStreamer
var shifts: Array


func set_up():
	shifts = Terrains.record(origin.shifted)
	origin.target = player
	add_child(player)
	add_child(origin)


func tear_down():
	Tracks.hurry(1)
	get_tree().physics_interpolation = false


## Adds an endless world that is loaded around the player.
func open(world: Node3D, view_distance := 64.0) -> Node3D:
	streamer = ChunkStreamer.new()
	streamer.view_distance = view_distance
	streamer.add_viewer(player)
	world.add_child(streamer)
	add_child(world)
	return world


func plain() -> TerrainGenerator:
	var terrain := Terrains.bare()
	terrain.layers = [Terrains.flat(5)]
	return terrain


## The world position of a point of a generator that was put at `pose` before any shift.
func world_of(pose: Transform3D, x: float, y: float, z: float) -> Array:
	var parts := [pose.basis.x, pose.basis.y, pose.basis.z, pose.origin]
	return range(3).map(
		func(i): return parts[0][i] * x + parts[1][i] * y + parts[2][i] * z + parts[3][i]
	)


func check_world(actual: Variant, expected: Variant, tolerance: float, message := ""):
	for axis in 3:
		check_near(actual[axis], expected[axis], tolerance, message)
