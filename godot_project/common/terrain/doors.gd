## Lets the player work the doors and the lifts of a terrain's settlements.

const LiftButtons := preload("res://common/player/lift_buttons.gd")
const Player := preload("res://common/player/player.gd")

## The hand reaches a circle of this radius, whose middle is a step ahead.
const REACH := 1.4
const STEP := 0.7


## As [method TerrainGenerator.find_door] gives it.
static func ahead(terrain: TerrainGenerator, player: Player) -> Dictionary:
	var hand := player.global_position + player.get_heading() * STEP
	return terrain.find_door(terrain.to_local(hand), REACH)


## What [method use] would do; empty if nothing.
static func describe(terrain: TerrainGenerator, player: Player) -> String:
	if LiftButtons.is_aimed_at(player):
		return "press the button"
	var door := ahead(terrain, player)
	if door.is_empty():
		return ""
	return "shut the door" if terrain.is_door_open(door.building, door.door) else "open the door"


## Returns whether there was a door or a button.
static func use(terrain: TerrainGenerator, player: Player) -> bool:
	if LiftButtons.is_aimed_at(player):
		LiftButtons.press(player)
		return true
	var door := ahead(terrain, player)
	if not door.is_empty():
		var is_open := terrain.is_door_open(door.building, door.door)
		terrain.set_door_open(door.building, door.door, not is_open)
	return not door.is_empty()
