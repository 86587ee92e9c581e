extends Control
## The demo's menu, with its pages for a new world and for saved ones.

## The player wants to play the save in [param folder].
signal world_chosen(folder: String)

const Demos := preload("res://menu/demos.gd")
const LoadPage := preload("load_page.gd")
const NewPage := preload("new_page.gd")

const BACKDROP_AREA := Rect2i(0, 0, 448, 252)

var saves_folder := ""

@onready var new_page: NewPage = $NewPage
@onready var load_page: LoadPage = $LoadPage
@onready var _home: Control = $Home


func _ready() -> void:
	(%New as Button).pressed.connect(_open_new_page)
	(%Load as Button).pressed.connect(_open_load_page)
	new_page.world_created.connect(world_chosen.emit)
	new_page.closed.connect(_go_home)
	load_page.world_chosen.connect(world_chosen.emit)
	load_page.closed.connect(_go_home)
	_paint_backdrop()
	_go_home()


func _unhandled_input(event: InputEvent) -> void:
	if not event.is_action_pressed(&"ui_cancel"):
		return
	if _home.visible:
		get_tree().change_scene_to_file(Demos.MAIN_MENU)
	else:
		_go_home()


func create_world(model: String, world_seed: int) -> void:
	_open_new_page()
	new_page.create_from(model, world_seed)


func show_load_failure(message: String) -> void:
	_open_load_page()
	load_page.show_failure(message)


func _go_home() -> void:
	_show_page(_home)
	(%New as Button).grab_focus()


func _open_new_page() -> void:
	_show_page(new_page)
	new_page.open(saves_folder)


func _open_load_page() -> void:
	_show_page(load_page)
	load_page.open(saves_folder)


func _show_page(shown: Control) -> void:
	for page: Control in [_home, new_page, load_page]:
		page.visible = page == shown


func _paint_backdrop() -> void:
	var world := VoxelWorld.new()
	world.apply_preset("floating_islands")
	world.size = Vector3i(BACKDROP_AREA.end.x, BACKDROP_AREA.end.y, 1)
	var slice := world.get_slice_image(BACKDROP_AREA, 0)
	($Islands as TextureRect).texture = ImageTexture.create_from_image(slice)
	world.free()
