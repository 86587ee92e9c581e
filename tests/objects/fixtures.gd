## Worlds with objects, and a viewer to walk among them.

const Scenes := preload("../terrain/scenes.gd")
const Terrains := preload("../terrain/fixtures.gd")

const THING := preload("thing.tscn")
const AREA := Rect2(-200, -200, 400, 400)


static func rule(rule_name := "chest", spacing := 12.0, scene := THING) -> TerrainSpawnRule:
	var made := TerrainSpawnRule.new()
	made.name = rule_name
	made.scene = scene
	made.spacing = spacing
	made.live_distance = 30.0
	return made


## Endless and level, at a height of 5.
static func plain(rules := [rule()]) -> TerrainGenerator:
	var terrain := Terrains.bare()
	terrain.layers = [Terrains.flat(5)]
	terrain.spawns = rules
	return terrain


## Adds `world` to `parent` with a viewer that needs no visuals, and returns that.
static func visit(parent: Node, world: Node3D, at := Vector3.ZERO, visuals := false) -> Node3D:
	var streamer := ChunkStreamer.new()
	streamer.name = "Streamer"
	streamer.view_distance = 300.0
	streamer.collision_distance = 48.0
	world.add_child(streamer)
	var viewer := Node3D.new()
	viewer.position = at
	parent.add_child(viewer)
	streamer.add_viewer(viewer, visuals)
	parent.add_child(world)
	return viewer


static func crate() -> PackedScene:
	var body := RigidBody3D.new()
	body.name = "Crate"
	var shape := CollisionShape3D.new()
	shape.shape = BoxShape3D.new()
	shape.position.y = 0.5
	body.add_child(shape)
	return Scenes.pack(body)


static func ids(objects: Array) -> Array:
	return objects.map(func(it): return it.id)


static func live_ids(world: Node3D) -> Array:
	var all: Array = world.get_object_nodes().keys()
	all.sort()
	return all


static func at(position: Vector3) -> Transform3D:
	return Transform3D(Basis(), position)
