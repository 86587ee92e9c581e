extends "res://tests/harness/test_case.gd"
## The autosave on leaving the tree.

const Game := preload("game.gd")
const ORDERS := [[0, 1, 2], [1, 0, 2], [2, 1, 0]]


func test_the_order_of_nodes_does_not_matter_however_the_scene_ends():
	var endings := {
		"queue_free": func(game): game.queue_free(),
		"free": func(game): game.free(),
		"remove_child": _remove_and_free,
		"each child": func(game): game.get_children().map(func(child): child.queue_free()),
		"the world alone": func(game): game.world.free(),
	}
	for ending in endings:
		for order in ORDERS:
			var folder := scratch_path("%s %s" % [ending, order])
			var game := Game.new(order)
			add_child(game)
			await game.play(folder)
			endings[ending].call(game)
			await frames(2)
			_check_progress_is_in(folder)
			if is_instance_valid(game):
				game.free()


func test_quitting_and_changing_the_scene_keep_the_progress():
	for ending in ["quit", "change_scene"]:
		var project := ProjectSettings.globalize_path("res://")
		var arguments := ["--headless", "--path", project, "-s", "res://tests/saves/quitting.gd"]
		arguments += ["--", scratch_path(ending), ending]
		var output := []
		check_eq(OS.execute(OS.get_executable_path(), arguments, output, true), 0)
		check(not "ERROR" in output[0] and not "WARNING" in output[0], output[0])
		_check_progress_is_in(scratch_path(ending))


func test_an_app_that_is_paused_saves_at_once():
	var game := Game.new(ORDERS[0])
	add_child(game)
	await game.play(scratch_path("slot"))
	get_tree().notification(MainLoop.NOTIFICATION_APPLICATION_PAUSED)
	_check_progress_is_in(scratch_path("slot"))


func test_the_game_sees_no_nodes_but_its_own():
	var game := Game.new(ORDERS[0])
	add_child(game)
	var entered := []
	game.child_entered_tree.connect(entered.append)
	await game.play(scratch_path("slot"))
	check_eq(game.get_children(), [game.world, game.player, game.herd])
	check_eq(entered, [])


func test_edits_after_clear_edits_bring_a_warning_and_spare_the_old_save():
	var game := Game.new(ORDERS[0])
	add_child(game)
	await game.play(scratch_path("slot"))
	game.world.save_world(scratch_path("slot"))
	game.world.clear_edits()
	game.world.set_block(Game.EDIT, 3)
	expect_error("there are edits that no autosave keeps")
	game.free()
	_check_progress_is_in(scratch_path("slot"))


func _remove_and_free(game: Node):
	remove_child(game)
	game.free()


func _check_progress_is_in(folder: String):
	var world := VoxelWorld.new()
	check_eq(world.load_world(folder), OK)
	check_eq([world.get_game_data(), world.get_block(Game.EDIT)], [Game.DATA, 2], folder.get_file())
	world.free()
