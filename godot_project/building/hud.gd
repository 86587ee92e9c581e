extends Control
## Names the room that the player is in, and the door ahead.

const Demo := preload("building.gd")

@export var demo: Demo

@onready var _place: Label = %Place
@onready var _target: Label = %Target


func _process(_delta: float) -> void:
	var room := demo.building.get_room_at(demo.player.global_position + Vector3.UP * 0.5)
	_place.text = "Outside" if room.is_empty() else _describe(room)
	var door := demo.get_door_ahead()
	_target.visible = door >= 0
	_target.text = "E  shut" if demo.building.is_door_open(door) else "E  open"


func _describe(room: Dictionary) -> String:
	var where := "Basement" if room.floor < 0 else "Floor %d" % room.floor
	if room.flat >= 0:
		where += ", flat %d" % (room.flat + 1)
	return "%s, %.1f m²\n%s" % [String(room.type).capitalize(), room.area, where]
