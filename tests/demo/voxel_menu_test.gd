extends "voxel_demo_case.gd"
## The block-world demo's menu: designing a world, naming it, and listing saves.

const SaveNames := preload("res://voxel/save_names.gd")
const StartPlace := preload("res://voxel/start_place.gd")

const ODD_NAMES: Array[String] = [
	"../outside",
	"..",
	".",
	"/absolute",
	"user://a",
	"C:\\b",
	"NUL",
	"50% + 50%",
	"%2F",
	"[b]Bold[/b]",
	"Þórsmörk 世界 🌍",
	"dot.",
]


func test_an_empty_list_says_so() -> void:
	open_demo()
	press(demo.menu, "Load world")
	check_contains("\n".join(shown_texts(demo.menu)), "no saved worlds")
	check(find_button(demo.menu, "Play") == null)


func test_a_broken_save_shows_its_problem() -> void:
	open_demo()
	write_file(demo.saves_folder.path_join("Torn/world.json"), "{ torn")
	press(demo.menu, "Load world")
	var texts := shown_texts(demo.menu)
	check("Torn" in texts)
	check(VoxelWorld.list_saves(demo.saves_folder)[0].problem in texts)
	check(not "no saved worlds" in "\n".join(texts))
	check(find_button(demo.menu, "Play").disabled)


func test_a_save_that_has_gone_leaves_the_menu_open() -> void:
	open_demo()
	await create("Gone", "flat")
	await save_and_close()
	press(demo.menu, "Load world")
	DirAccess.rename_absolute(demo.saves_folder, scratch_path("moved"))
	press(demo.menu, "Play")
	check(demo.game == null)
	check_contains("\n".join(shown_texts(demo.menu)), "could not be loaded")


func test_a_save_is_deleted_at_the_second_press() -> void:
	open_demo()
	await create("Old", "flat")
	await save_and_close()
	press(demo.menu, "Load world")
	press(demo.menu, "Delete")
	check_eq(VoxelWorld.list_saves(demo.saves_folder).size(), 1)
	press(demo.menu, "Really?")
	check_eq(VoxelWorld.list_saves(demo.saves_folder), [])
	check(not "Old" in shown_texts(demo.menu))


func test_odd_names_stay_text() -> void:
	open_demo()
	for world_name: String in ODD_NAMES:
		design(world_name, "flat")
		press(demo.menu, "Create world")
		await save_and_close()
	press(demo.menu, "Load world")
	for world_name: String in ODD_NAMES:
		check(world_name in shown_texts(demo.menu), world_name)
	check_eq(DirAccess.get_directories_at(scratch_folder), PackedStringArray(["saves"]))
	check_eq(VoxelWorld.list_saves(demo.saves_folder).size(), ODD_NAMES.size())


func test_a_taken_name_gets_a_number() -> void:
	open_demo()
	for world_name: String in ["Home", "home", " Home ", "", "  "]:
		design(world_name, "flat")
		press(demo.menu, "Create world")
		await save_and_close()
	var expected := PackedStringArray(["Home", "Home 3", "New world", "New world 2", "home 2"])
	check_eq(DirAccess.get_directories_at(demo.saves_folder), expected)


func test_the_longest_name_fits_a_folder() -> void:
	var parent := scratch_path("saves")
	var folder := SaveNames.folder_of(parent, SaveNames.unused_name(parent, "🌍".repeat(500)))
	check_eq(DirAccess.make_dir_recursive_absolute(folder), OK)
	check_eq(SaveNames.name_of(parent.path_join("100% a+b")), "100% a+b", "named by hand")


func test_the_graph_follows_a_layer() -> void:
	open_demo()
	design("Graph", "flat")
	var page := demo.menu.new_page
	var graph := page.preview.graph
	await wait_until(func() -> bool: return graph.lines[0].tops[10] == 32.0, 5.0)
	check_eq(graph.lines.size(), 3)
	for title: String in ["Grass", "Dirt", "Stone"]:
		check(title in shown_texts(page.preview), title + " is in the legend")

	press(page, "Grass")
	for label: Label in page.editor.find_children("", "Label", true, false):
		if label.text == "Height Offset":
			type_number(label.get_parent(), 90)
	await wait_until(func() -> bool: return graph.lines[0].tops[10] == 90.0, 5.0)
	check_eq(graph.lines[1].tops[10], 89.0, "the dirt follows the ground")
	check(graph.highest > 90)


func test_the_graph_follows_added_and_removed_layers() -> void:
	open_demo()
	design("Layers", "flat")
	var page := demo.menu.new_page
	find_button(page, "Add…").get_popup().index_pressed.emit(0)
	await wait_until(func() -> bool: return "Stone 2" in shown_texts(page.preview), 5.0)
	check(find_button(page, "Stone 2") != null)
	press(page, "×")
	await wait_until(func() -> bool: return "Grass" not in shown_texts(page.preview), 5.0)
	check_eq(page.preview.graph.lines.size(), 3)


func test_an_expression_layer_can_be_added_and_has_a_title() -> void:
	open_demo()
	design("Layers", "flat")
	var page := demo.menu.new_page
	find_button(page, "Add…").get_popup().index_pressed.emit(1)
	await frames(10)
	check(page.draft.layers[-1] is VoxelWorldExpressionLayer)
	check(find_button(page, "Expression Layer") != null)


func test_each_line_has_its_own_colour_and_title() -> void:
	open_demo()
	press(demo.menu, "New world")
	var page := demo.menu.new_page
	var colors := {}
	for line: RefCounted in page.preview.graph.lines:
		colors[line.color] = true
		check(line.title == "Sea" or find_button(page, line.title) != null, line.title)
	var is_level := func(layer: Resource) -> bool: return layer is not VoxelWorldVeinLayer
	check_eq(colors.size(), page.draft.layers.filter(is_level).size() + 1)


func test_the_slice_follows_the_caves() -> void:
	open_demo()
	design("Caves", "basic")
	var page := demo.menu.new_page
	type_number(page.get_node("%Numbers/StartingSize"), 256)
	await get_tree().create_timer(0.2).timeout
	var with_caves := page.preview.slice.texture.get_image().get_data()
	(page.get_node("%Caves") as CheckBox).button_pressed = false
	await get_tree().create_timer(0.2).timeout
	check(page.preview.slice.texture.get_image().get_data() != with_caves)


func test_a_new_world_does_not_start_on_an_islet() -> void:
	var world := VoxelWorld.new()
	world.add_child(ChunkStreamer.new())
	var islets := 0
	for model: String in ["basic", "floating_islands"]:
		world.apply_preset(model)
		for world_seed: int in 6:
			world.seed = world_seed
			islets += int(StartPlace.share_of_land(world, world.get_spawn_point()) < 0.5)
			var feet := StartPlace.find(world, Vector2.ZERO).origin
			check(StartPlace.share_of_land(world, feet) > 0.7, "%s, seed %d" % [model, world_seed])
	check(islets > 0, "the nearest land is sometimes too small")
	world.free()


func test_bad_settings_and_no_land_create_nothing() -> void:
	open_demo()
	design("Nothing", "flat")
	var page := demo.menu.new_page
	page.editor.set_value("cave_min_height", 600)
	press(page, "Create world")
	check_contains("\n".join(shown_texts(page)), "cave_min_height")
	page.editor.set_value("cave_min_height", 0)
	page.editor.set_value("layers", page.draft.layers.slice(0, 0))
	await wait_until(func() -> bool: return not find_button(page, "Create world").disabled, 5.0)
	press(page, "Create world")
	check_contains("\n".join(shown_texts(page)), "no dry land")
	check(demo.game == null and VoxelWorld.list_saves(demo.saves_folder).is_empty())
