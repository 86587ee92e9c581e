extends Node
## Lets the player use what is in front of them, and light fires.

const Doors := preload("res://common/terrain/doors.gd")
const Pack := preload("pack.gd")
const Player := preload("res://common/player/player.gd")
const Rules := preload("rules.gd")

const REACH := 3.5
const FIRE_DISTANCE := 2.5

@export var terrain: TerrainGenerator
@export var origin: WorldloomOrigin
@export var player: Player

var pack := Pack.new()


func _ready() -> void:
	player.interacted.connect(use)


func _unhandled_input(event: InputEvent) -> void:
	if event.is_action_pressed(&"light_fire"):
		light_fire()


## What [method use] would do; empty if nothing.
func describe() -> String:
	var thing := _thing_ahead()
	return Doors.describe(terrain, player) if thing == null else thing.call(&"describe")


func use() -> void:
	var thing := _thing_ahead()
	if thing == null:
		Doors.use(terrain, player)
	else:
		thing.call(&"use", pack)


## It takes a log, and needs something to stand on.
func light_fire() -> void:
	var ahead := player.global_position + player.get_heading() * FIRE_DISTANCE
	var ground := _cast(ahead + Vector3.UP * 1.5, ahead + Vector3.DOWN * 2.0)
	if pack.logs > 0 and not ground.is_empty():
		var pose := Transform3D(Basis(Quaternion(Vector3.UP, ground.normal)), ground.position)
		pack.logs -= int(terrain.place_object(Rules.FIRE, pose, origin.get_offset()) != 0)


func _thing_ahead() -> Object:
	var eye := player.camera.global_transform
	var thing: Object = _cast(eye.origin, eye * (Vector3.FORWARD * REACH)).get("collider")
	return thing if thing != null and thing.has_method(&"use") else null


func _cast(from: Vector3, to: Vector3) -> Dictionary:
	var query := PhysicsRayQueryParameters3D.create(from, to)
	query.exclude = [player.get_rid()]
	return player.get_world_3d().direct_space_state.intersect_ray(query)
