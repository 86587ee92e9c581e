extends Node
## Lets the player fell the tree, or clear the bush or rock, in front of them.

const Player := preload("res://common/player/player.gd")

## The axe reaches a circle of this radius, which lies just in front of the player.
const REACH := 2.0
const MAX_HEIGHT_DIFFERENCE := 5.0

@export var terrain: TerrainGenerator
@export var player: Player


## What a swing would remove, as [method TerrainGenerator.get_nearest_instance] gives it.
func get_target() -> Dictionary:
	var aim := player.global_position + player.get_heading() * REACH
	var target := terrain.get_nearest_instance(aim, REACH)
	if target.is_empty() or absf(target.position.y - aim.y) > MAX_HEIGHT_DIFFERENCE:
		return {}
	return target


## What [method swing] would do; empty if nothing.
func describe() -> String:
	var target := get_target()
	return "" if target.is_empty() else "remove the " + String(target.name).replace("_", " ")


func swing() -> void:
	var target := get_target()
	if not target.is_empty():
		terrain.remove_instance(target.id)
