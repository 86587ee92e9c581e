@tool
extends RefCounted
## The things that can be placed on a terrain: how each is made, and what it covers.

const PATHS: Array[String] = ["TerrainRoad", "TerrainRiver", "TerrainRow"]
const SPOTS: Array[String] = [
	"TerrainStamp", "TerrainTown", "TerrainLake", "TerrainPad", "TerrainZone"
]
## A lake's water lies this far under the ground that was clicked.
const LAKE_SINK := 0.8
const PLAIN_REACH := 6.0
const OUTLINE_POINTS := 40


## `choice` is a stamp's shape, a row's kind, a building's preset or a scene.
static func make(kind: String, choice: Variant) -> Node3D:
	if kind == "PackedScene":
		return _instance_of(choice)
	var node: Node3D = ClassDB.instantiate(kind)
	node.name = kind.trim_prefix("Terrain").trim_suffix("Generator")
	match kind:
		"TerrainStamp":
			node.set(&"shape", choice)
			node.set(&"seed_offset", randi_range(1, 999))
		"TerrainTown":
			node.set(&"town_name", choice)
			node.set(&"seed_offset", randi_range(1, 999))
		"TerrainRow":
			node.set(&"kind", choice)
		"TerrainRoad":
			node.set(&"find_route", choice)
		"BuildingGenerator":
			(node as BuildingGenerator).apply_preset(choice)
	if node is Path3D:
		(node as Path3D).curve = Curve3D.new()
	return node


## The terrain that `object` is one of the things on; otherwise null.
static func terrain_of(object: Object) -> TerrainGenerator:
	var above := (object as Node).get_parent() if object is Node3D else null
	while above != null and not above is TerrainGenerator:
		above = above.get_parent()
	return above


static func is_directing(object: Object) -> bool:
	return object != null and (object.get_class() in PATHS or object.get_class() in SPOTS)


## How far `node` stands above the ground under it.
static func lift_of(node: Node3D) -> float:
	return -LAKE_SINK if node is TerrainLake else 0.0


## Half its extent along its own x and z.
static func reach_of(node: Node3D) -> Vector2:
	if node is TerrainTown or node is TerrainZone:
		return Vector2.ONE * node.get(&"radius")
	if node.get_class() in SPOTS:
		return node.get(&"size") / 2.0
	return bounds_of(node).size / 2.0 if node is BuildingGenerator else Vector2.ONE * PLAIN_REACH


## What it covers, along its own x and z.
static func bounds_of(node: Node3D) -> Rect2:
	if not node is BuildingGenerator:
		return Rect2(-reach_of(node), 2.0 * reach_of(node))
	var corners := PackedVector2Array()
	for section: Dictionary in (node as BuildingGenerator).get_plan().get("sections", []):
		corners.append_array(section.polygon)
	var bounds := Rect2() if corners.is_empty() else Rect2(corners[0], Vector2.ZERO)
	for corner: Vector2 in corners:
		bounds = bounds.expand(corner)
	return bounds


## A closed line round it, shrunk to `share` of its size, in its own space.
static func outline_of(node: Node3D, share := 1.0) -> PackedVector3Array:
	var bounds := bounds_of(node)
	var is_square := node is TerrainPad or node is BuildingGenerator
	var line := PackedVector3Array()
	for index: int in OUTLINE_POINTS + 1:
		var spoke := Vector2.from_angle(TAU * index / OUTLINE_POINTS)
		spoke /= maxf(absf(spoke.x), absf(spoke.y)) if is_square else 1.0
		var place := bounds.get_center() + spoke * bounds.size / 2.0 * share
		line.append(Vector3(place.x, 0.0, place.y))
	return line


static func _instance_of(scene: PackedScene) -> Node3D:
	var node := null if scene == null else scene.instantiate(PackedScene.GEN_EDIT_STATE_INSTANCE)
	if node != null and not node is Node3D:
		node.free()
		return null
	return node
