extends "interface_case.gd"
## The base of the block-world demo's tests: works its controls, with saves in a scratch folder.

const Demo := preload("res://voxel/voxel.gd")
const SCENE := preload("res://voxel/voxel.tscn")

var demo: Demo


func open_demo() -> void:
	if demo != null:
		demo.free()
	demo = SCENE.instantiate()
	demo.saves_folder = scratch_path("saves")
	add_child(demo)


## Fills in the page for a small new world, without creating it.
func design(world_name: String, model: String) -> void:
	press(demo.menu, "New world")
	var page := demo.menu.new_page
	(page.get_node("%Name") as LineEdit).text = world_name
	var models: OptionButton = page.get_node("%Model")
	models.select(page.draft.get_preset_names().find(model))
	models.item_selected.emit(models.selected)
	type_number(page.get_node("%Numbers/Seed"), 7)
	type_number(page.get_node("%Numbers/StartingSize"), 64)
	type_number(page.get_node("%Numbers/ViewDistance"), 48)


func create(world_name: String, model: String) -> void:
	design(world_name, model)
	press(demo.menu, "Create world")
	await until_standing()


func load_newest() -> void:
	press(demo.menu, "Load world")
	press(demo.menu, "Play")
	await until_standing()


func save_and_close() -> void:
	demo.game.pause_menu.set_open(true)
	press(demo.game, "Save and close")
	await frames(2)


func until_standing() -> void:
	await wait_until(demo.game.is_complete, 60.0)
	await physics_frames(5)
	await wait_until(demo.game.player.is_on_floor, 10.0)


func write_file(path: String, text: String) -> void:
	DirAccess.make_dir_recursive_absolute(path.get_base_dir())
	FileAccess.open(path, FileAccess.WRITE).store_string(text)
