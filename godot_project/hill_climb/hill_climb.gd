extends Node
## The hill-climb game: goes from its menu into a run, and back.

const Level := preload("levels/level.gd")
const Menu := preload("menu/menu.gd")
const Records := preload("records.gd")
const Run := preload("run/run.gd")
const RUN_SCENE := preload("run/run.tscn")

@export var records_path := "user://hill_climb.json"
## If it is set, the game skips its menu and starts the level with this track.
@export var preset := ""
@export var world_seed := 0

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
	menu.level_chosen.connect(play)
	menu.open(records)
	for level: Level in menu.levels:
		if level.preset == preset:
			menu.seed_field.text = str(world_seed)
			play(level)


func is_complete() -> bool:
	return run == null or not run.car.is_airborne()


func play(level: Level) -> void:
	_close_run()
	menu.close()
	run = RUN_SCENE.instantiate()
	run.level = level
	run.track_seed = seed_from(menu.seed_field.text)
	run.seed_text = menu.seed_field.text.strip_edges()
	run.records = records
	add_child(run)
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
