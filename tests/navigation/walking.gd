extends RefCounted
## Sends characters from the street to an upstairs bedroom, all at once.

const Sample := preload("../docs/sample.gd")
const WALKER := preload("res://addons/worldloom/extras/walker.tscn")

## As near as counts as being there.
const REACH := 1.2
const PREAMBLE := """extends CharacterBody3D
var terrain: TerrainGenerator
var streamer: ChunkStreamer
var agent: NavigationAgent3D
"""


## The houses of a town that have an upstairs bedroom, each with a `start` and a `goal`.
static func trips(terrain: TerrainGenerator, town: Vector2i) -> Array:
	var found := []
	for house in terrain.get_settlement_buildings(town):
		var rooms: Array = terrain.get_building_plan(house.id).get("rooms", [])
		rooms = rooms.filter(func(room): return room.floor == 1 and room.type == "bedroom")
		var start: Vector3 = house.entrances[0] + house.facing * 4.0
		start.y = terrain.get_height(start.x, start.z) + 0.3
		if rooms:
			found.append({id = house.id, start = start, goal = house.transform * rooms[0].center})
	return found


static func walker(parent: Node, streamer: ChunkStreamer, trip: Dictionary) -> CharacterBody3D:
	var body: CharacterBody3D = WALKER.instantiate()
	body.streamer = streamer
	_place(body, parent, trip)
	body.walk_to(trip.goal)
	return body


## The manual's script for a character of one's own.
static func recipe(page: String) -> GDScript:
	var script := GDScript.new()
	script.source_code = PREAMBLE + "\n".join(Sample.in_page("", page)[1].lines)
	script.reload()
	return script


static func own(script: GDScript, streamer: ChunkStreamer, trip: Dictionary) -> CharacterBody3D:
	var body: CharacterBody3D = script.new()
	var shape := CollisionShape3D.new()
	shape.shape = CapsuleShape3D.new()
	shape.shape.radius = 0.35
	shape.shape.height = 1.8
	shape.position.y = 0.9
	body.add_child(shape)
	body.terrain = streamer.get_parent()
	body.streamer = streamer
	body.agent = NavigationAgent3D.new()
	body.add_child(body.agent)
	_place(body, body.terrain, trip)
	body.agent.target_position = trip.goal
	return body


## Frees the bodies, and tells where those are that have not arrived after `seconds` in the game.
static func stragglers(bodies: Array, seconds: float) -> Array:
	var tree: SceneTree = bodies[0].get_tree()
	for tick in seconds * 60:
		await tree.physics_frame
		for body in bodies.filter(_has_arrived):
			bodies.erase(body)
			body.free()
		if bodies.is_empty():
			break
	var places := bodies.map(func(body): return [body.get_meta(&"trip"), body.position])
	for body in bodies:
		body.free()
	return places


static func _has_arrived(body: Node3D) -> bool:
	return body.position.distance_to(body.get_meta(&"trip").goal) < REACH


static func _place(body: CharacterBody3D, parent: Node, trip: Dictionary):
	# They pass through each other.
	body.collision_layer = 2
	body.position = trip.start
	body.set_meta(&"trip", trip)
	parent.add_child(body)
