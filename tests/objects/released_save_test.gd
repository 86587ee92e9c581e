extends "case.gd"
## Opens a save with objects as a new process does, which has never been handed the placed scene.

const SAVE := "res://tests/objects/save_version_2"
const LOOTED := 6917529211850114178
const REMOVED := 6917529397234960348
const MOVED := 6917529478346178084
const PLACED := 6917529530657690851


func test_a_game_that_lists_its_scenes_keeps_another_without_showing_it():
	expect_error("is unknown")
	var listed := Fixtures.rule("crate", 12.0, Fixtures.crate())
	listed.for_placing = true
	await _open([Fixtures.rule("chest", 12.0, null), listed])
	check(world.get_object_node(PLACED) == null)
	check_eq(world.get_object_state(PLACED), {"fuel": 0.25})


func test_every_kind_of_record_opens():
	await _open([Fixtures.rule("chest", 12.0, null)])
	var spawns := {}
	for spawn in world.get_spawns(Fixtures.AREA):
		spawns[spawn.id] = spawn
	check_eq(world.get_object_state(LOOTED), {"looted": true})
	check(spawns.has(LOOTED) and not spawns.has(REMOVED))
	check_eq(spawns[MOVED].position, Vector3(100, 5, 100))
	var placed: Node3D = world.get_object_node(PLACED)
	check_eq(placed.global_position, Vector3(3, 5, 4))
	check_eq(placed.state_when_ready, {"fuel": 0.25})


func _open(rules: Array):
	var terrain := Fixtures.plain(rules)
	check_eq(terrain.load_edits(SAVE), OK, terrain.get_last_error())
	await _visit(terrain)
