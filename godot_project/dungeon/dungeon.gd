extends Node3D
## A dungeon with keys to find, doors to unlock and a goal. It stays at the origin, so its space is
## global space.

const Overlay := preload("res://common/overlay/overlay.gd")
const Player := preload("res://common/player/player.gd")
const SettingsPanel := preload("res://common/settings_panel/settings_panel.gd")
const KEY := preload("key.tscn")

const DOOR_REACH := 1.6
const KEY_REACH := 1.5

@export var preset := "keep"
@export var world_seed := 0

## The numbers of the locks that the player can open.
var keys: Array[int] = []
var has_won := false

var _plan := {}

@onready var dungeon: DungeonGenerator = $Dungeon
@onready var player: Player = $Player
@onready var panel: SettingsPanel = $Interface/SettingsPanel
@onready var overlay: Overlay = $Interface/Overlay


func _ready() -> void:
	dungeon.apply_preset(preset)
	dungeon.seed = world_seed
	panel.show_preset(preset)
	dungeon.generation_progress.connect(overlay.loading_screen.show_progress)
	dungeon.interior_unloading.connect(player.set.bind(&"is_held", true))
	dungeon.interior_loaded.connect(_start)
	player.interacted.connect(_use_door)
	player.is_held = true
	($Refresh as Timer).timeout.connect(_look_around)
	overlay.pin($Interface/Map as Control)


func is_complete() -> bool:
	return not overlay.loading_screen.visible and dungeon.get_stats().pending == 0


## The id of the door that the player faces, or -1.
func get_door_ahead() -> int:
	return dungeon.find_door(player.global_position + player.get_heading() * 0.7, DOOR_REACH)


func _start() -> void:
	player.is_held = false
	overlay.loading_screen.hide()
	var plan := dungeon.get_plan()
	if plan == _plan:
		return
	_plan = plan
	keys.clear()
	has_won = false
	for key: Node in $Keys.get_children():
		key.free()
	for room: Dictionary in plan.rooms:
		if room.has("key"):
			var key: Node3D = KEY.instantiate()
			key.position = room.center + Vector3.UP
			key.set_meta(&"lock", room.key)
			$Keys.add_child(key)
	var start: Vector3 = plan.rooms[plan.start].center
	var leaves := func(link: Dictionary) -> bool: return plan.start in [link.from, link.to]
	var link: Dictionary = plan.links.filter(leaves)[0]
	var way: Vector3 = plan.rooms[link.to if link.from == plan.start else link.from].center - start
	player.teleport(start + Vector3.UP * 0.1)
	player.look(atan2(-way.x, -way.z), 0.0)


func _use_door() -> void:
	var door := get_door_ahead()
	if door >= 0 and _can_open(door):
		dungeon.set_door_open(door, not dungeon.is_door_open(door))
	elif door >= 0:
		overlay.show_notice("It is locked. The map shows keys in yellow.")


func _can_open(door: int) -> bool:
	var lock := dungeon.get_door_lock(door)
	return lock < 0 or lock in keys


func _look_around() -> void:
	if player.is_held or dungeon.get_stats().planning:
		return
	var waist := player.global_position + Vector3.UP
	for key: Node3D in $Keys.get_children():
		if key.position.distance_to(waist) < KEY_REACH:
			keys.append(key.get_meta(&"lock"))
			key.free()
			overlay.show_notice("You have found a key.")
	var room := dungeon.get_room_at(waist)
	if not room.is_empty():
		var details := "Level %d, keys: %d" % [1 - room.floor, keys.size()]
		overlay.show_status(String(room.type).capitalize(), details)
		if room.id == _plan.goal and not has_won:
			has_won = true
			overlay.show_notice("You have reached the goal. Press Tab for another dungeon.")
	_prompt(get_door_ahead())


func _prompt(door: int) -> void:
	if door < 0:
		overlay.show_prompt("")
	elif dungeon.is_door_open(door):
		overlay.show_prompt("shut the door")
	else:
		overlay.show_prompt("open the door" if _can_open(door) else "try the lock")
