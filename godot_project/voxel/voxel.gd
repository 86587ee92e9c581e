extends Node
## The block-world demo: goes from its menu into a saved world, and back.

const Game := preload("game/game.gd")
const Menu := preload("menu/menu.gd")
const GAME_SCENE := preload("game/game.tscn")
const MENU_SCENE := preload("menu/menu.tscn")

@export var saves_folder := "user://saves"
## If it is set, the demo skips its menu and starts a new world of this model.
@export var preset := ""
@export var world_seed := 0

## One of these two is null.
var menu: Menu
var game: Game


func _ready() -> void:
	_show_menu()
	if not preset.is_empty():
		menu.create_world(preset, world_seed)


func is_complete() -> bool:
	return game == null or game.is_complete()


func _show_menu() -> void:
	if game != null:
		game.queue_free()
		game = null
	menu = MENU_SCENE.instantiate()
	menu.saves_folder = saves_folder
	menu.world_chosen.connect(_play)
	add_child(menu)
	Input.mouse_mode = Input.MOUSE_MODE_VISIBLE


func _play(folder: String) -> void:
	var opened: Game = GAME_SCENE.instantiate()
	if opened.load_world(folder) != OK:
		menu.show_load_failure(opened.world.get_last_error())
		opened.free()
		return
	menu.queue_free()
	menu = null
	game = opened
	game.left.connect(_show_menu)
	add_child(game)
