extends "interface_case.gd"

const Game := preload("res://hill_climb/hill_climb.gd")
const Records := preload("res://hill_climb/records.gd")

var game: Game


func test_each_card_starts_its_level():
	_open()
	var presets := []
	for card in game.menu.cards:
		card.pressed.emit()
		presets.append(game.run.level.preset)
		check(not game.menu.visible)
	presets.sort()
	var all := Array(game.run.track.get_preset_names())
	all.sort()
	check_eq(presets, all)


func test_a_typed_seed_survives_a_restart_and_an_empty_one_changes():
	_open()
	game.menu.seed_field.text = "  [b]%s Ünïcode 山 "
	game.menu.seed_field.text_submitted.emit("")
	var first := [game.run.get_instance_id(), game.run.track.seed]
	await _tap(KEY_R)
	check(game.run.get_instance_id() != first[0])
	check_eq(game.run.track.seed, first[1])
	check_eq([Game.seed_from(" -42 "), Game.seed_from("0")], [-42, 0])
	check(Game.seed_from("9".repeat(40)) != Game.seed_from("9".repeat(41)))
	var fresh := ["", "", " ", ""].map(Game.seed_from)
	check(fresh.min() != fresh.max())


func test_a_pause_stops_the_fuel_and_leaving_keeps_the_distance():
	_open()
	game.menu.cards[0].pressed.emit()
	game.run.meters = 77
	await _tap(KEY_ESCAPE)
	var fuel := game.run.fuel
	await physics_frames(5)
	check_eq([game.run.fuel, get_tree().paused], [fuel, true])
	press(game, "Levels")
	await frames(2)
	check_eq([game.run, game.menu.visible, get_tree().paused], [null, true, false])

	game.free()
	_open()
	check_eq(game.menu.cards[0].get_node("Best").text, "Best 77 m")
	game.menu.cards[0].pressed.emit()
	check_eq(game.run.get_node("BestFlag").position.x, 77 * 50)


func test_a_pedal_on_the_screen_drives_and_lets_go_at_a_restart():
	_open()
	game.menu.cards[0].pressed.emit()
	await frames(1)
	var click := InputEventMouseButton.new()
	click.button_index = MOUSE_BUTTON_LEFT
	click.pressed = true
	click.position = game.run.hud.get_node("%Gas").get_global_rect().get_center()
	get_viewport().push_input(click, true)
	await physics_frames(2)
	check_eq(game.run.car.throttle, 1.0)
	await _tap(KEY_R)
	check(not Input.is_action_pressed(&"move_right"))


func test_a_damaged_records_file_does_no_harm():
	var path := scratch_path("records.json")
	var texts := ["", '{"sine": 4', "[1]", '{"sine": "far"}', '{"sine": -3}', '{"sine": 1e30}']
	var files := texts.map(func(text): return text.to_utf8_buffer())
	for bytes in files + [PackedByteArray([255, 254, 0, 200])]:
		_write(path, bytes)
		var records := Records.new(path)
		check_eq(records.best("sine"), 0)
		records.submit("sine", 12)
		records.submit("sine", 5)
		check_eq(Records.new(path).best("sine"), 12)
	_write(path, '{"sine": null, "perlin": 80}'.to_utf8_buffer())
	check_eq(Records.new(path).best("perlin"), 80)


func _open():
	game = load("res://hill_climb/hill_climb.tscn").instantiate()
	game.records_path = scratch_path("records.json")
	add_child(game)


func _write(path: String, bytes: PackedByteArray):
	FileAccess.open(path, FileAccess.WRITE).store_buffer(bytes)


func _tap(key: Key):
	tap(key)
	await frames(2)
