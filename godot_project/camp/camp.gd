extends Node3D
## A world that remembers: trees to fell, chests to loot and doors, for two players, however far
## they go. The host's game is saved, and a guest plays in the host's world.

const Footing := preload("res://common/terrain/footing.gd")
const Hands := preload("hands.gd")
const Outdoors := preload("res://addons/worldloom/extras/outdoors.gd")
const Overlay := preload("res://common/overlay/overlay.gd")
const Party := preload("party.gd")
const Player := preload("res://common/player/player.gd")
const Rules := preload("rules.gd")

const FAR := Vector3(500_000, 0, 0)
const SEARCH := 3000.0
## Where a player arrives, from the middle of a camp.
const ARRIVAL := Vector3(1.0, 0.0, 7.5)
const GUEST_ARRIVAL := Vector3(-1.5, 0.0, 3.5)

@export var preset := "inhabited"
@export var world_seed := 0
## With a port, this game is a guest of the one that listens there.
@export var host_port := 0
@export var saves := "user://camps"

## The search for a camp to arrive at.
var _search: Thread

@onready var terrain: TerrainGenerator = $Terrain
@onready var streamer: ChunkStreamer = $Terrain/Streamer
@onready var sync: WorldloomSync = $Terrain/Sync
@onready var origin: WorldloomOrigin = $Origin
@onready var player: Player = $Player
@onready var hands: Hands = $Hands
@onready var party: Party = $Party
@onready var overlay: Overlay = $Interface/Overlay
@onready var _footing: Footing = $Footing
@onready var _outdoors: Outdoors = $Outdoors


func _ready() -> void:
	terrain.apply_preset(preset)
	terrain.seed = world_seed
	if terrain.settlement_settings == null:
		terrain.settlement_settings = TerrainSettlementSettings.new()
	Rules.apply(terrain)
	terrain.generation_progress.connect(overlay.loading_screen.show_progress)
	origin.shifted.connect(player.follow_shift)
	_footing.ground_arrived.connect(overlay.loading_screen.hide)
	_footing.suspend()
	($Refresh as Timer).timeout.connect(_describe)
	overlay.pause_menu.add_action("Travel 500 km, or back", travel)
	if host_port == 0:
		_start_as_host()
	else:
		_start_as_guest()


func _process(_delta: float) -> void:
	if _search != null and not _search.is_alive():
		var pose: Transform3D = _search.wait_to_finish()
		_search = null
		var yaw := pose.basis.get_euler().y
		_outdoors.sun_azimuth = rad_to_deg(yaw) + 125.0
		_arrive(pose * (ARRIVAL if host_port == 0 else GUEST_ARRIVAL), yaw)


func _exit_tree() -> void:
	if _search != null:
		_search.wait_to_finish()


func is_complete() -> bool:
	return not overlay.loading_screen.visible and streamer.is_idle()


func get_save_folder() -> String:
	return saves.path_join("%s %d" % [preset, world_seed])


## Goes to a camp 500 km from home, or home from there.
func travel() -> void:
	var is_away := origin.get_world_position(player)[0] > FAR.x / 2.0
	_go_to_a_camp(Vector3.ZERO if is_away else FAR)


## Returns the id of the new window's process.
func open_a_second_window() -> int:
	overlay.pause_menu.set_open(false)
	var port := party.host()
	if port == 0:
		overlay.show_notice("No port could be opened for a guest.")
		return -1
	var arguments := ["--", "--scene=camp", "--preset=" + preset, "--join=%d" % port]
	if OS.has_feature("editor"):
		arguments = ["--path", ProjectSettings.globalize_path("res://")] + arguments
	return OS.create_instance(arguments)


func _start_as_host() -> void:
	overlay.pause_menu.add_action("Open a window for a second player", open_a_second_window)
	overlay.pause_menu.save = _save
	terrain.about_to_save.connect(_write_game_data)
	if not DirAccess.dir_exists_absolute(get_save_folder()):
		_save()
	elif terrain.load_edits(get_save_folder()) != OK:
		overlay.show_notice(terrain.get_last_error())
	var data := terrain.get_game_data()
	hands.pack.logs = data.get("logs", 0)
	hands.pack.coins = data.get("coins", 0)
	if data.has("place"):
		_arrive(data.place, data.get("yaw", 0.0), data.get("clearance", 0.0))
	else:
		_go_to_a_camp(Vector3.ZERO)


func _start_as_guest() -> void:
	sync.playable.connect(_go_to_a_camp.bind(Vector3.ZERO), CONNECT_ONE_SHOT)
	sync.refused.connect(overlay.pause_menu.show_failure)
	sync.server_lost.connect(overlay.show_notice.bind("The host has left."))
	multiplayer.connection_failed.connect(
		overlay.pause_menu.show_failure.bind("No game listens on port %d." % host_port)
	)
	party.join(host_port)


func _go_to_a_camp(near: Vector3) -> void:
	overlay.pause_menu.set_open(false)
	if _search == null:
		overlay.loading_screen.show()
		_footing.suspend()
		_search = Thread.new()
		_search.start(_find_a_camp.bind(terrain.get_sampler(), near))


static func _find_a_camp(land: TerrainSampler, near: Vector3) -> Transform3D:
	var camp := land.get_nearest_spawn("camp", near, SEARCH)
	if not camp.is_empty():
		return camp.transform
	var place := land.get_spawn_point(Vector2(near.x, near.z))
	return Transform3D(Basis(), place if place.is_finite() else near)


## [param place] is a position in the world.
func _arrive(place: Variant, yaw: float, clearance := 0.0) -> void:
	origin.teleport(player, place)
	_footing.place_player(player.global_position, clearance)
	player.look(yaw, -0.1)


func _save() -> bool:
	if terrain.save_world(get_save_folder()) != OK:
		overlay.pause_menu.show_failure(terrain.get_last_error())
		return false
	return true


func _write_game_data() -> void:
	# Until then the player is nowhere, and the last place holds.
	if overlay.loading_screen.visible:
		return
	var place := origin.get_world_position(player)
	var data := {"place": place, "yaw": player.camera.rotation.y}
	data.clearance = place[1] - terrain.get_height(place[0], place[2])
	data.logs = hands.pack.logs
	data.coins = hands.pack.coins
	terrain.set_game_data(data)


func _describe() -> void:
	if overlay.loading_screen.visible:
		return
	var place := origin.get_world_position(player)
	var distance := Vector2(place[0], place[2]).length() / 1000.0
	var company := "Esc invites a second player" if host_port == 0 else "A guest"
	if not party.figures.is_empty():
		company = "%d players" % (party.figures.size() + 1)
	var heading := "%d logs, %d coins" % [hands.pack.logs, hands.pack.coins]
	overlay.show_status(heading, "%.1f km from the middle. %s" % [distance, company])
	overlay.show_prompt(hands.describe())
