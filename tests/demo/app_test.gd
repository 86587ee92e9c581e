extends "interface_case.gd"
## What the demos share: the command line, the main menu, the pause menu and the statistics.

const Demos := preload("res://menu/demos.gd")
const Start := preload("res://start.gd")


func tear_down():
	get_tree().unload_current_scene()


func test_each_card_opens_its_demo_and_esc_leads_back():
	get_tree().change_scene_to_file(Demos.MAIN_MENU)
	await _until_scene(Demos.MAIN_MENU)
	for demo in Demos.ALL:
		get_tree().current_scene.cards[demo].pressed.emit()
		await _until_scene(Demos.ALL[demo].scene)
		tap(KEY_ESCAPE)
		# The others open with a menu of their own.
		if demo not in ["voxel", "hill_climb"]:
			check(get_tree().paused, demo)
			press(get_tree().current_scene, "Main menu")
		await _until_scene(Demos.MAIN_MENU)
		check(not get_tree().paused and not get_viewport().disable_3d, demo)


func test_esc_closes_the_settings_before_it_pauses_and_f3_shows_the_streamer():
	var demo = load(Demos.ALL.building.scene).instantiate()
	demo.get_node("Terrain/Streamer").view_distance = 32.0
	add_child(demo)
	tap(KEY_TAB)
	check(demo.panel.visible)
	tap(KEY_ESCAPE)
	check(not demo.panel.visible and not get_tree().paused)
	tap(KEY_ESCAPE)
	check(get_tree().paused)
	press(demo, "Resume")
	check(not get_tree().paused and get_viewport().gui_get_focus_owner() == null)

	await wait_until(demo.is_complete, 60.0)
	check_eq(shown_texts(demo.overlay.statistics).size(), 0)
	tap(KEY_F3)
	var columns = Array(shown_texts(demo.overlay.statistics)).map(func(it): return it.split("\n"))
	var loaded = demo.overlay.streamer.get_stats().loaded
	check_eq(columns[1][columns[0].find("Chunks loaded")], str(loaded))
	check("Draw calls" in columns[0])


func test_each_description_fits_its_card():
	var screen := SubViewport.new()
	screen.size = Vector2i(1280, 720)
	var menu = load(Demos.MAIN_MENU).instantiate()
	screen.add_child(menu)
	add_child(screen)
	await frames(3)
	for card in menu.cards.values():
		var text: Rect2 = card.get_node("%Description").get_global_rect()
		check(card.get_global_rect().encloses(text), card.demo)


func test_bad_options_are_named():
	check_eq(Start.find_problem({"--preset": "alpine", "--seed": "-9223372036854775808"}), "")
	check_contains(Start.find_problem({"--sceen": "town"}), 'but is "--sceen"')
	check_contains(Start.find_problem({"--scene": "city"}), "town, camp")
	check_contains(Start.find_problem({"--scene": "town", "--join": "7"}), "goes with")
	check_contains(Start.find_problem({"--scene": "building", "--preset": "alpine"}), "cottage")
	check_contains(Start.find_problem({"--scene": "menu", "--seed": "1"}), "takes no")
	check_contains(Start.find_problem({"--screenshot": "a.gif"}), "png")
	for text in ["", "1.5", "9223372036854775808"]:
		check_contains(Start.find_problem({"--seed": text}), "whole number")


func _until_scene(path: String):
	var tree := get_tree()
	await wait_until(
		func(): return tree.current_scene and tree.current_scene.scene_file_path == path, 30
	)
