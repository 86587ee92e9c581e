extends Node3D
## A building to walk through. It stays at the origin, so its space is global space.

const LiftButtons := preload("res://common/player/lift_buttons.gd")
const Overlay := preload("res://common/overlay/overlay.gd")
const Player := preload("res://common/player/player.gd")
const SettingsPanel := preload("res://common/settings_panel/settings_panel.gd")

## How far from the first entrance the player starts.
const APPROACH := 9.0
const DOOR_REACH := 1.4

@export var preset := "furnished_block"
@export var world_seed := 0

var _is_built := false

@onready var building: BuildingGenerator = $Terrain/Building
@onready var player: Player = $Player
@onready var panel: SettingsPanel = $Interface/SettingsPanel
@onready var overlay: Overlay = $Interface/Overlay
@onready var _streamer: ChunkStreamer = $Terrain/Streamer


func _ready() -> void:
	building.apply_preset(preset)
	building.seed = world_seed
	panel.show_preset(preset)
	building.generation_progress.connect(_on_progress)
	building.generation_failed.connect(_on_failed)
	player.interacted.connect(_use_door)
	panel.world_replaced.connect(_go_to_street)
	($Refresh as Timer).timeout.connect(_describe_place)
	overlay.pin($Interface/Map as Control)
	_go_to_street()


func _physics_process(_delta: float) -> void:
	var is_solid := _is_built and _streamer.is_ready_at(player.global_position)
	player.is_held = not is_solid and not player.is_flying
	if is_solid:
		overlay.loading_screen.hide()


func is_complete() -> bool:
	return not overlay.loading_screen.visible and _streamer.is_idle()


## The id of the door that the player faces, or -1.
func get_door_ahead() -> int:
	return building.find_door(player.global_position + player.get_heading() * 0.7, DOOR_REACH)


func _use_door() -> void:
	var door := get_door_ahead()
	if LiftButtons.is_aimed_at(player):
		LiftButtons.press(player)
	elif door >= 0:
		building.set_door_open(door, not building.is_door_open(door))


func _describe_place() -> void:
	# Asking would wait for the plan.
	if building.get_stats().planning:
		return
	var room := building.get_room_at(player.global_position + Vector3.UP * 0.5)
	if room.is_empty():
		overlay.show_status("Outside", "Every room can be entered")
	else:
		var where := "Basement" if room.floor < 0 else "Floor %d" % room.floor
		if room.flat >= 0:
			where += ", flat %d" % (room.flat + 1)
		overlay.show_status(String(room.type).capitalize(), "%s, %.1f m²" % [where, room.area])
	var door := get_door_ahead()
	if LiftButtons.is_aimed_at(player):
		overlay.show_prompt("press the button")
	elif door < 0:
		overlay.show_prompt("")
	else:
		overlay.show_prompt("shut the door" if building.is_door_open(door) else "open the door")


func _go_to_street() -> void:
	var section: Dictionary = building.get_plan().sections[0]
	var inwards: Vector3 = section.entrance_direction
	player.teleport(section.entrance - inwards * APPROACH + Vector3.UP * 0.1)
	player.look(atan2(-inwards.x, -inwards.z), 0.2)


func _on_progress(ratio: float) -> void:
	_is_built = ratio == 1.0
	overlay.loading_screen.show_progress(ratio)


## The last good building stays.
func _on_failed(_message: String) -> void:
	_is_built = true
