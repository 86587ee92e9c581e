extends Node3D
## An endless landscape to walk in. The terrain stays at the origin, so its space is global space.
##
## Arguments, after `--`: --preset=NAME, --seed=NUMBER, and --screenshot=FILE.png, which saves one
## picture of the finished view and quits.

const CommandLine := preload("res://common/command_line.gd")
const Footing := preload("footing.gd")
const Hud := preload("hud.gd")
const LoadingScreen := preload("res://common/loading_screen.gd")
const Outdoors := preload("res://addons/worldloom/extras/outdoors.gd")
const Player := preload("res://common/player/player.gd")
const SettingsPanel := preload("res://common/settings_panel/settings_panel.gd")
const Viewpoint := preload("viewpoint.gd")

## Light from the side shows the shape of the land best.
const SUN_ANGLE_FROM_VIEW := 105.0

## If the generator has no preset of this name, it keeps the settings it has in the scene.
@export var preset := "continent"

var _screenshot_path := CommandLine.option("screenshot")

@onready var terrain: TerrainGenerator = $Terrain
@onready var streamer: ChunkStreamer = $Terrain/Streamer
@onready var player: Player = $Player
@onready var panel: SettingsPanel = $Interface/SettingsPanel
@onready var loading_screen: LoadingScreen = $Interface/LoadingScreen
@onready var _footing: Footing = $Footing
@onready var _hud: Hud = $Interface/Hud
@onready var _outdoors: Outdoors = $Outdoors


func _ready() -> void:
	if not _choose_world():
		return
	player.water_level_at = _water_level_at
	terrain.generation_progress.connect(loading_screen.show_progress)
	panel.view_distance_changed.connect(_set_view_distance)
	panel.world_replaced.connect(_on_world_replaced)
	_set_view_distance(streamer.view_distance)
	_spawn()
	if _screenshot_path.is_empty():
		_footing.ground_arrived.connect(loading_screen.hide)
		Input.mouse_mode = Input.MOUSE_MODE_CAPTURED
	else:
		terrain.generation_failed.connect(_fail)
		terrain.generation_finished.connect(_save_screenshot, CONNECT_ONE_SHOT)


## Returns whether the arguments were good.
func _choose_world() -> bool:
	var chosen := CommandLine.option(
		"preset", preset if preset in terrain.get_preset_names() else ""
	)
	if not chosen.is_empty() and terrain.apply_preset(chosen) != OK:
		_fail("--preset: " + terrain.get_last_error())
		return false
	var seed_text := CommandLine.option("seed", str(terrain.seed))
	if not seed_text.is_valid_int():
		_fail('--seed: must be a whole number, but is "%s"' % seed_text)
		return false
	terrain.seed = seed_text.to_int()
	panel.show_preset(chosen)
	return true


func _spawn() -> void:
	loading_screen.show()
	var viewpoint := Viewpoint.find(terrain)
	_footing.place_player(viewpoint.origin)
	var yaw := viewpoint.basis.get_euler().y
	player.look(yaw, 0.0)
	_outdoors.sun_azimuth = rad_to_deg(yaw) + SUN_ANGLE_FROM_VIEW


## A walker could be left far out at sea, but a flyer keeps the view.
func _on_world_replaced() -> void:
	if not player.is_flying:
		_spawn()


func _set_view_distance(distance: float) -> void:
	_outdoors.view_distance = distance
	player.view_distance = distance


func _water_level_at(_at: Vector3) -> float:
	return terrain.sea_level if terrain.sea_enabled else -INF


func _save_screenshot() -> void:
	loading_screen.hide()
	_hud.hide()
	if DisplayServer.get_name() == "headless":
		_fail("--screenshot: nothing is drawn with --headless")
		return
	# The sky's light takes a frame to reach the ground.
	for _frame: int in 2:
		await RenderingServer.frame_post_draw
	var result := get_viewport().get_texture().get_image().save_png(_screenshot_path)
	if result == OK:
		get_tree().quit()
	else:
		_fail("--screenshot: cannot write %s: %s" % [_screenshot_path, error_string(result)])


func _fail(message: String) -> void:
	printerr(message)
	get_tree().quit(1)
