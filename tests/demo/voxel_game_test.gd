# physics: godot, jolt
extends "voxel_demo_case.gd"
## The block-world demo, played from its menu to its saves.

const STONE := 3


func _exit_tree() -> void:
	for action: StringName in [&"move_forward", &"jump"]:
		Input.action_release(action)


func test_everything_is_as_it_was_after_loading() -> void:
	open_demo()
	await create("Round trip", "flat")
	await _walk(20)
	var game := demo.game
	game.player.look(0.7, -0.6)
	var dug: Vector3i = game.builder.get_target().position
	tap(KEY_E)
	game.player.look(-1.9, -0.5)
	var placed: Vector3i = game.builder.get_target().position + Vector3i.UP
	tap(KEY_5)
	tap(KEY_Q)
	var feet := game.player.global_position
	await save_and_close()
	check(demo.game == null)

	open_demo()
	await load_newest()
	game = demo.game
	check_eq(game.world.get_block(dug), 0)
	check_eq(game.world.get_block(placed), game.world.get_block_id("brick"))
	check_near(game.player.global_position, feet, 0.01)
	check_near(game.player.camera.rotation, Vector3(-0.5, -1.9, 0.0), 0.001)
	check_eq(game.block_bar.get_chosen_block(), game.world.get_block_id("brick"))
	check_eq(game.world.seed, 7)
	check_eq(game.streamer.view_distance, 48.0)
	check(game.streamer.endless and game.builder.outline.visible)


func test_a_world_with_far_chunks_shown_is_bounded() -> void:
	open_demo()
	design("Bounded", "basic")
	type_number(demo.menu.new_page.get_node("%Numbers/ChunkSize"), 16)
	(demo.menu.new_page.get_node("%HideFar") as CheckBox).button_pressed = false
	demo.menu.new_page.editor.set_value("sea_enabled", false)
	press(demo.menu, "Create world")
	await until_standing()
	check_eq(demo.game.world.chunk_size, 16)
	check(demo.game.world.get_block(Vector3i(63, 0, 63)) != 0)
	check_eq(demo.game.world.get_block(Vector3i(64, 0, 63)), 0)


func test_no_block_is_placed_into_the_player() -> void:
	open_demo()
	await create("Feet", "flat")
	demo.game.player.look(0.0, -PI / 2.0)
	tap(KEY_Q)
	check_eq(demo.game.world.get_block(_feet_block()), 0)
	check("You are in the way." in shown_texts(demo.game))


func test_the_player_climbs_a_step_and_fits_a_doorway() -> void:
	open_demo()
	await create("Doorway", "flat")
	var start := _feet_block()
	var world := demo.game.world
	world.fill_box(start + Vector3i(-3, 0, -2), start + Vector3i(3, 0, -20), STONE)
	world.fill_box(start + Vector3i(-3, 1, -6), start + Vector3i(3, 5, -8), STONE)
	world.fill_box(start + Vector3i(0, 1, -6), start + Vector3i(0, 2, -8), 0)
	await _walk(40)
	check_eq(_feet_block().y, start.y, "a step takes a jump")
	Input.action_press(&"jump")
	Input.action_press(&"move_forward")
	await physics_frames(5)
	Input.action_release(&"jump")
	await _walk(170)
	check_eq(_feet_block().y, start.y + 1)
	check(_feet_block().z < start.z - 8, "stopped at %s" % (_feet_block() - start))


func test_the_player_floats_in_a_pool_and_climbs_out() -> void:
	open_demo()
	await create("Pool", "flat")
	var start := _feet_block()
	var water := demo.game.world.get_block_id("water")
	demo.game.world.fill_box(start + Vector3i(-1, -5, -1), start + Vector3i(1, -1, 1), water)
	await physics_frames(180)
	check(demo.game.player.is_swimming)
	Input.action_press(&"jump")
	await _walk(120)
	Input.action_release(&"jump")
	await until_standing()
	check_eq(_feet_block().y, start.y)


func test_a_player_who_falls_off_comes_back() -> void:
	open_demo()
	await create("Islands", "floating_islands")
	var player := demo.game.player
	var start := player.global_position
	player.teleport(Vector3(start.x, -20.0, start.z))
	await wait_until(func() -> bool: return player.global_position.y > 0.0, 20.0)
	await until_standing()
	check_near(player.global_position, start, 0.1)


func test_a_failed_save_is_shown_and_does_not_quit() -> void:
	open_demo()
	await create("Blocked", "flat")
	var cell := _feet_block() + Vector3i(3, 0, 0)
	demo.game.world.set_block(cell, STONE)
	# A file in the folder's place stops even a user who may write anywhere.
	DirAccess.rename_absolute(demo.saves_folder, scratch_path("moved"))
	write_file(demo.saves_folder, "")
	demo.game.notification(NOTIFICATION_WM_CLOSE_REQUEST)
	check_contains("\n".join(shown_texts(demo.game)), "could not be saved")
	await save_and_close()
	if not check(demo.game != null):
		return
	check(find_button(demo.game, "Leave without saving") != null)

	DirAccess.remove_absolute(demo.saves_folder)
	DirAccess.rename_absolute(scratch_path("moved"), demo.saves_folder)
	await save_and_close()
	await load_newest()
	check_eq(demo.game.world.get_block(cell), STONE)


func test_leaving_the_tree_saves() -> void:
	open_demo()
	await create("Left", "flat")
	await _walk(20)
	var feet := demo.game.player.global_position
	open_demo()
	await load_newest()
	check_near(demo.game.player.global_position, feet, 0.01)


func test_going_to_the_main_menu_saves() -> void:
	open_demo()
	await create("Away", "flat")
	var cell := _feet_block() + Vector3i(3, 0, 0)
	demo.game.world.set_block(cell, STONE)
	tap(KEY_ESCAPE)
	press(demo.game, "Main menu")
	await wait_until(func() -> bool: return get_tree().current_scene != null, 10.0)
	get_tree().unload_current_scene()
	open_demo()
	await load_newest()
	check_eq(demo.game.world.get_block(cell), STONE)


func test_nonsense_in_the_game_data_is_ignored() -> void:
	open_demo()
	var world := VoxelWorld.new()
	world.apply_preset("flat")
	world.set_game_data({"position": "here", "yaw": [], "view_distance": -5.0, "chosen_slot": 99})
	check_eq(world.save_world(demo.saves_folder.path_join("Odd")), OK)
	world.free()
	await load_newest()
	check_eq(_feet_block().y, 32)
	check(demo.game.block_bar.get_chosen_block() > 0)


## Walks forward, and comes to rest.
func _walk(ticks: int) -> void:
	Input.action_press(&"move_forward")
	await physics_frames(ticks)
	Input.action_release(&"move_forward")
	await physics_frames(45)


func _feet_block() -> Vector3i:
	return demo.game.world.local_to_block(demo.game.player.global_position + Vector3.UP * 0.5)
