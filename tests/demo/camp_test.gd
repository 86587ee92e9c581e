extends "interface_case.gd"
# timeout: 300

const Guest := preload("camp_guest.gd")
const PATIENCE := 120.0

var _camp: Node3D
var _guest := -1


func tear_down():
	if _guest > 0:
		OS.kill(_guest)
	_camp.free()


func test_what_a_guest_does_is_seen_and_outlasts_a_restart_and_a_trip_of_500_km():
	await _open()
	var things := Guest.things_of(_camp)
	check(not _chest(things).is_looted and _camp.terrain.get_edits_hash() == 0)
	var arguments := ["--headless", "--quiet", "--path", ProjectSettings.globalize_path("res://")]
	arguments += ["-s", "res://tests/demo/camp_guest.gd", "--", str(_camp.party.host())]
	_guest = OS.create_process(OS.get_executable_path(), arguments)
	var door: Dictionary = things.door
	if not await wait_until(_camp.terrain.is_door_open.bind(door.building, door.door), PATIENCE):
		return
	await _check_all_is_done(things)
	var figure: Node3D = _camp.party.figures.values()[0]
	var threshold: Vector3 = _camp.terrain.to_global(door.position)
	await wait_until(func(): return figure.global_position.distance_to(threshold) < 3.0, PATIENCE)

	var place: PackedFloat64Array = _camp.origin.get_world_position(_camp.player)
	check(_camp.overlay.pause_menu.save.call())
	_camp.free()
	await _open()
	check_near(_camp.player.global_position, _camp.origin.to_scene(place), 0.3)
	await _check_all_is_done(things)

	for distance in [500_000.0, 0.0]:
		tap(KEY_ESCAPE)
		press(_camp, "Travel 500 km, or back")
		await wait_until(_is_standing, PATIENCE)
		check_near(_camp.origin.get_world_position(_camp.player)[0], distance, 3000.0)
		check(_camp.player.global_position.length() < 2000.0)
	await _check_all_is_done(things)


func _open():
	_camp = Guest.Camp.instantiate()
	_camp.saves = scratch_path("camps")
	_camp.get_node("Terrain/Streamer").view_distance = 32.0
	get_tree().root.add_child(_camp)
	await wait_until(_is_standing, PATIENCE)


func _is_standing() -> bool:
	return _camp.is_complete() and not _camp.player.is_held and _camp.player.is_on_floor()


func _chest(things: Dictionary) -> Node3D:
	return _camp.terrain.get_object_node(things.camp.id).get_node("Chest")


func _check_all_is_done(things: Dictionary):
	var terrain: TerrainGenerator = _camp.terrain
	await wait_until(func(): return _chest(things).is_looted, PATIENCE)
	check_eq(terrain.get_removed_instances(), PackedInt64Array([things.tree.id]))
	check(terrain.is_door_open(things.door.building, things.door.door))
	check(not terrain.get_nearest_spawn("fire", things.tree.position, 5.0).is_empty())
