extends Node3D
## A saved block world to dig and build in. The world stays at the origin, so its space is global.
##
## Call [method load_world] before adding this to the tree.

## The player has left for the list of worlds.
signal left

const BlockBar := preload("block_bar.gd")
const Builder := preload("builder.gd")
const Footing := preload("footing.gd")
const GameData := preload("../game_data.gd")
const Outdoors := preload("res://addons/worldloom/extras/outdoors.gd")
const Overlay := preload("res://common/overlay/overlay.gd")
const PauseMenu := preload("res://common/overlay/pause_menu.gd")
const Player := preload("res://common/player/player.gd")
const SaveNames := preload("../save_names.gd")
const CHEST_LABEL := preload("chest_label.tscn")

## Close enough not to see through a ceiling that the head touches.
const CAMERA_NEAR := 0.05
const MAX_SHOWN_WARNINGS := 3
const HORIZON := 4000.0
const DUSK_SECONDS := 2.0

@export var world: VoxelWorld

var _folder := ""
var _data := GameData.new()

@onready var streamer: ChunkStreamer = $World/Streamer
@onready var player: Player = $Player
@onready var builder: Builder = $Builder
@onready var block_bar: BlockBar = $Interface/BlockBar
@onready var overlay: Overlay = $Interface/Overlay
@onready var pause_menu: PauseMenu = overlay.pause_menu
@onready var _footing: Footing = $Footing
@onready var _outdoors: Outdoors = $Outdoors


func _enter_tree() -> void:
	get_tree().auto_accept_quit = false


func _ready() -> void:
	_set_up_view()
	_restore_player()
	world.generation_progress.connect(overlay.loading_screen.show_progress)
	world.generation_finished.connect(_start_playing, CONNECT_ONE_SHOT)
	world.generation_failed.connect(pause_menu.show_failure)
	world.about_to_save.connect(_store_player)
	world.world_saved.connect(_on_autosaved)
	pause_menu.show_title(SaveNames.name_of(_folder))
	pause_menu.add_action("Save", save)
	pause_menu.add_action("Save and close", pause_menu.leave.bind(left.emit))
	pause_menu.save = save
	# Or leaving the tree would save once more.
	pause_menu.leaving.connect(world.set.bind(&"autosave_interval", 0.0))
	($Refresh as Timer).timeout.connect(_describe_place)
	world.block_ticked.connect(_grow)
	builder.noted.connect(overlay.show_notice)
	_footing.rescued.connect(overlay.show_notice.bind("You fell off, and are back on land."))
	_set_controls_enabled(false)


func _process(delta: float) -> void:
	var daylight := move_toward(_outdoors.daylight, float(not _data.is_night), delta / DUSK_SECONDS)
	if daylight != _outdoors.daylight:
		_outdoors.daylight = daylight


func _unhandled_input(event: InputEvent) -> void:
	if event.is_action_pressed(&"toggle_night"):
		_data.is_night = not _data.is_night


func _exit_tree() -> void:
	get_tree().auto_accept_quit = true


func _notification(what: int) -> void:
	if what == NOTIFICATION_WM_CLOSE_REQUEST:
		pause_menu.leave(get_tree().quit)


## After a failure, [method VoxelWorld.get_last_error] has the cause.
func load_world(folder: String) -> Error:
	_folder = folder
	var result := world.load_world(folder)
	_data.read_from(world)
	for type: VoxelWorldBlock in world.blocks:
		if type.name == "chest":
			# A copy has no path, so saves do not name it.
			type.scene = CHEST_LABEL.duplicate()
	return result


## Returns whether the world is safely on the disk.
func save() -> bool:
	if world.save_world(_folder) != OK:
		pause_menu.show_failure("The world could not be saved: " + world.get_last_error())
		return false
	pause_menu.show_message("Saved at %s." % Time.get_time_string_from_system())
	_show_warnings("Saved, with warnings.")
	return true


func is_complete() -> bool:
	return not overlay.loading_screen.visible


func _set_controls_enabled(is_enabled: bool) -> void:
	for node: Node in [player, builder, block_bar]:
		node.process_mode = PROCESS_MODE_INHERIT if is_enabled else PROCESS_MODE_DISABLED


func _set_up_view() -> void:
	# Without hiding, the view reaches from any corner of the world to the opposite one.
	var distance := _data.view_distance if _data.hides_far_chunks else world.size.length()
	streamer.endless = _data.hides_far_chunks
	streamer.view_distance = minf(distance, world.max_view_distance)
	if world.horizon_enabled and streamer.endless:
		world.detail_distance = clampi(roundi(distance), 64, 256)
		streamer.view_distance = HORIZON
	_outdoors.view_distance = streamer.view_distance
	player.view_distance = streamer.view_distance
	player.camera.near = CAMERA_NEAR


func _restore_player() -> void:
	player.is_flying = _data.is_flying
	player.look(_data.yaw, _data.pitch)
	_footing.place_player(_data.position)
	block_bar.chosen_slot = _data.chosen_slot
	builder.bag = _data.bag


func _store_player() -> void:
	# Not the global position: the last autosave comes after the player has left the tree.
	_data.position = player.position
	_data.yaw = player.camera.rotation.y
	_data.pitch = player.camera.rotation.x
	_data.is_flying = player.is_flying
	_data.chosen_slot = block_bar.chosen_slot
	_data.bag = builder.bag
	_data.write_to(world)


func _start_playing() -> void:
	overlay.loading_screen.hide()
	_set_controls_enabled(true)
	_show_warnings("Part of this save could not be read.")


func _grow(cell: Vector3i, _block: int) -> void:
	var state := world.get_block_state(cell)
	if state < 7 * VoxelWorld.STATE_STAGE and world.get_light(cell).a > 0.5:
		world.set_block_state(cell, state + VoxelWorld.STATE_STAGE)


func _on_autosaved(_saved_folder: String, result: Error) -> void:
	if result != OK:
		overlay.show_notice("Autosave failed: " + world.get_last_error())


func _show_warnings(heading: String) -> void:
	var warnings := world.get_save_warnings()
	if warnings.is_empty():
		return
	var lines := PackedStringArray([heading]) + warnings.slice(0, MAX_SHOWN_WARNINGS)
	if warnings.size() > MAX_SHOWN_WARNINGS:
		lines.append("And %d more." % (warnings.size() - MAX_SHOWN_WARNINGS))
	pause_menu.show_failure("\n".join(lines))


func _describe_place() -> void:
	var cell := world.local_to_block(player.global_position + Vector3.UP * world.block_size / 2.0)
	var heading := "Loading the ground" if player.is_held else SaveNames.name_of(_folder)
	var place := (
		"x %d   y %d   z %d   %s" % [cell.x, cell.y, cell.z, world.get_biome(cell.x, cell.z)]
	)
	overlay.show_status(heading, place.strip_edges())
