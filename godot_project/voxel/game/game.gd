extends Node3D
## A saved block world to dig and build in. The world stays at the origin, so its space is global.
##
## Call [method load_world] before adding this to the tree.

## The player has quit to the menu.
signal left

const BlockBar := preload("block_bar.gd")
const Builder := preload("builder.gd")
const Footing := preload("footing.gd")
const GameData := preload("../game_data.gd")
const Hud := preload("hud.gd")
const LoadingScreen := preload("res://common/loading_screen.gd")
const Outdoors := preload("res://addons/worldloom/extras/outdoors.gd")
const PauseMenu := preload("pause_menu.gd")
const Player := preload("res://common/player/player.gd")
const SaveNames := preload("../save_names.gd")

## Close enough not to see through a ceiling that the head touches.
const CAMERA_NEAR := 0.05

@export var world: VoxelWorld

var _folder := ""
var _data := GameData.new()
var _is_closing_window := false

@onready var streamer: ChunkStreamer = $World/Streamer
@onready var player: Player = $Player
@onready var builder: Builder = $Builder
@onready var block_bar: BlockBar = $Interface/BlockBar
@onready var pause_menu: PauseMenu = $Interface/PauseMenu
@onready var loading_screen: LoadingScreen = $Interface/LoadingScreen
@onready var _hud: Hud = $Interface/Hud
@onready var _footing: Footing = $Footing
@onready var _outdoors: Outdoors = $Outdoors


func _enter_tree() -> void:
	get_tree().auto_accept_quit = false


func _ready() -> void:
	_set_up_view()
	_restore_player()
	world.generation_progress.connect(loading_screen.show_progress)
	world.generation_finished.connect(_start_playing, CONNECT_ONE_SHOT)
	world.generation_failed.connect(_show_failure)
	world.about_to_save.connect(_store_player)
	world.world_saved.connect(_on_autosaved)
	pause_menu.show_name(SaveNames.name_of(_folder))
	pause_menu.resumed.connect(set_paused.bind(false))
	pause_menu.save_requested.connect(save)
	pause_menu.quit_requested.connect(_save_and_quit.bind(false))
	pause_menu.discard_requested.connect(_quit)
	builder.refused.connect(_hud.show_notice)
	_footing.rescued.connect(_hud.show_notice.bind("You fell off, and are back on land."))
	_set_controls_enabled(false)


func _exit_tree() -> void:
	get_tree().auto_accept_quit = true


# Not `_unhandled_input`, since the player would take Esc first.
func _input(event: InputEvent) -> void:
	if event.is_action_pressed(&"ui_cancel"):
		set_paused(not pause_menu.visible)
		get_viewport().set_input_as_handled()


func _notification(what: int) -> void:
	if what == NOTIFICATION_WM_CLOSE_REQUEST:
		_save_and_quit(true)


## After a failure, [method VoxelWorld.get_last_error] has the cause.
func load_world(folder: String) -> Error:
	_folder = folder
	var result := world.load_world(folder)
	_data.read_from(world)
	return result


## Returns whether the world is safely on the disk.
func save() -> bool:
	if world.save_world(_folder) != OK:
		_show_save_failure()
		return false
	pause_menu.show_saved(world.get_save_warnings())
	return true


func set_paused(is_paused: bool) -> void:
	pause_menu.visible = is_paused
	_set_controls_enabled(not is_paused and not loading_screen.visible)


func _set_controls_enabled(is_enabled: bool) -> void:
	for node: Node in [player, builder, block_bar]:
		node.process_mode = PROCESS_MODE_INHERIT if is_enabled else PROCESS_MODE_DISABLED
	Input.mouse_mode = Input.MOUSE_MODE_CAPTURED if is_enabled else Input.MOUSE_MODE_VISIBLE


func _set_up_view() -> void:
	# Without hiding, the view reaches from any corner of the world to the opposite one.
	var distance := _data.view_distance if _data.hides_far_chunks else world.size.length()
	streamer.endless = _data.hides_far_chunks
	streamer.view_distance = minf(distance, world.max_view_distance)
	_outdoors.view_distance = streamer.view_distance
	player.view_distance = streamer.view_distance
	player.camera.near = CAMERA_NEAR


func _restore_player() -> void:
	player.is_flying = _data.is_flying
	player.look(_data.yaw, _data.pitch)
	_footing.place_player(_data.position)
	block_bar.chosen_slot = _data.chosen_slot


func _store_player() -> void:
	# Not the global position: the last autosave comes after the player has left the tree.
	_data.position = player.position
	_data.yaw = player.camera.rotation.y
	_data.pitch = player.camera.rotation.x
	_data.is_flying = player.is_flying
	_data.chosen_slot = block_bar.chosen_slot
	_data.write_to(world)


func _start_playing() -> void:
	loading_screen.hide()
	set_paused(pause_menu.visible)
	var warnings := world.get_save_warnings()
	if not warnings.is_empty():
		set_paused(true)
		pause_menu.show_warnings("Part of this save could not be read.", warnings)


func _on_autosaved(_saved_folder: String, result: Error) -> void:
	if result != OK:
		_hud.show_notice("Autosave failed: " + world.get_last_error())


func _save_and_quit(closes_window: bool) -> void:
	_is_closing_window = closes_window
	if save():
		_quit()
	else:
		pause_menu.offer_discarding()


func _quit() -> void:
	# Or leaving the tree would save once more.
	world.autosave_interval = 0.0
	if _is_closing_window:
		get_tree().quit()
	else:
		left.emit()


func _show_save_failure() -> void:
	_show_failure("The world could not be saved: " + world.get_last_error())


func _show_failure(message: String) -> void:
	set_paused(true)
	pause_menu.show_failure(message)
