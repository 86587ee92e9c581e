extends Node
## The hill-climb game: goes from its menu into a run, and back.

const Level := preload("levels/level.gd")
const Menu := preload("menu/menu.gd")
const Records := preload("records.gd")
const Run := preload("run/run.gd")
const RUN_SCENE := preload("run/run.tscn")

@export var records_path := "user://hill_climb.json"

## Null while the menu is shown.
var run: Run

@onready var menu: Menu = $Menu
@onready var records := Records.new(records_path)


## Any text is a seed. A number is itself, and no text at all is a new seed each time.
static func seed_from(text: String) -> int:
	var trimmed := text.strip_edges()
	if trimmed.is_empty():
		return randi_range(1, 999_999)
	if trimmed.is_valid_int() and trimmed.length() < 19:
		return trimmed.to_int()
	return trimmed.sha256_buffer().decode_s64(0)


func _ready() -> void:
	get_window().content_scale_mode = Window.CONTENT_SCALE_MODE_CANVAS_ITEMS
	get_window().content_scale_aspect = Window.CONTENT_SCALE_ASPECT_EXPAND
	menu.level_chosen.connect(play)
	menu.open(records)


func _exit_tree() -> void:
	get_window().content_scale_mode = Window.CONTENT_SCALE_MODE_DISABLED


func play(level: Level) -> void:
	_close_run()
	menu.close()
	run = RUN_SCENE.instantiate()
	run.level = level
	run.track_seed = seed_from(menu.seed_field.text)
	run.records = records
	add_child(run)
	run.hud.seed_text = menu.seed_field.text.strip_edges()
	run.hud.restart_asked.connect(play.bind(level), CONNECT_DEFERRED)
	run.hud.menu_asked.connect(_show_menu, CONNECT_DEFERRED)


func _show_menu() -> void:
	_close_run()
	menu.open(records)


func _close_run() -> void:
	if run != null:
		remove_child(run)
		run.queue_free()
		run = null
