extends Node3D
## A building to walk through. It stays at the origin, so its space is global space.

const LoadingScreen := preload("res://common/loading_screen.gd")
const Player := preload("res://common/player/player.gd")
const SettingsPanel := preload("res://common/settings_panel/settings_panel.gd")

## How far from the first entrance the player starts.
const APPROACH := 9.0
const DOOR_REACH := 1.4

@export var preset := "panel_block"

var _is_built := false

@onready var building: BuildingGenerator = $Terrain/Building
@onready var player: Player = $Player
@onready var panel: SettingsPanel = $Interface/SettingsPanel
@onready var _streamer: ChunkStreamer = $Terrain/Streamer
@onready var _loading_screen: LoadingScreen = $Interface/LoadingScreen


func _ready() -> void:
	building.apply_preset(preset)
	panel.show_preset(preset)
	building.generation_progress.connect(_on_progress)
	building.generation_failed.connect(_on_failed)
	player.interacted.connect(_use_door)
	panel.world_replaced.connect(_go_to_street)
	Input.mouse_mode = Input.MOUSE_MODE_CAPTURED
	_go_to_street()


func _physics_process(_delta: float) -> void:
	var is_solid := _is_built and _streamer.is_ready_at(player.global_position)
	player.is_held = not is_solid and not player.is_flying
	if is_solid:
		_loading_screen.hide()


## The id of the door that the player faces, or -1.
func get_door_ahead() -> int:
	return building.find_door(player.global_position + player.get_heading() * 0.7, DOOR_REACH)


func _use_door() -> void:
	var door := get_door_ahead()
	if door >= 0:
		building.set_door_open(door, not building.is_door_open(door))


func _go_to_street() -> void:
	var section: Dictionary = building.get_plan().sections[0]
	var inwards: Vector3 = section.entrance_direction
	player.teleport(section.entrance - inwards * APPROACH + Vector3.UP * 0.1)
	player.look(atan2(-inwards.x, -inwards.z), 0.2)


func _on_progress(ratio: float) -> void:
	_is_built = ratio == 1.0
	_loading_screen.show_progress(ratio)


## The last good building stays.
func _on_failed(_message: String) -> void:
	_is_built = true
