extends "res://tests/harness/test_case.gd"
# physics: godot, jolt

const Fixtures := preload("fixtures.gd")
const Terrains := preload("../terrain/fixtures.gd")

var terrain: TerrainGenerator
var streamer: ChunkStreamer
var camera := Camera3D.new()


func set_up():
	terrain = Fixtures.village()
	streamer = Terrains.stream(terrain, 300)
	streamer.collision_distance = 48
	add_child(camera)
	add_child(terrain)


func test_shells_then_exteriors_then_rooms():
	var home := Fixtures.home_of(terrain)
	var house: Dictionary = terrain.get_settlement_buildings(home.id)[0]
	await _go_to(home.position + Vector3.UP * 200)
	var stats := streamer.get_stats()
	check(stats.buildings >= home.building_count)
	check_eq([stats.detailed_buildings, stats.interiors], [0, 0])
	check(not streamer.is_ready_at(house.position), "it has no rooms yet")
	check(Terrains.ray_down(terrain, house.position).position.y > house.position.y + 5, "its roof")
	await _go_to(house.position + Vector3.UP * 50)
	check(streamer.get_stats().detailed_buildings > 0 and streamer.get_stats().interiors == 0)
	await _go_to(house.entrances[0])
	check(streamer.is_ready_at(house.position))
	for room in terrain.get_building_plan(house.id).rooms:
		var floor_at: Vector3 = house.transform * room.center
		var hit := _ray(floor_at + Vector3.UP, floor_at + Vector3.DOWN)
		check_near(hit.get("position"), floor_at, 0.02, room.type)
	terrain.settlement_settings = null
	await _go_to(house.entrances[0])
	check_near(Terrains.ray_down(terrain, house.position).position.y, 5.0, 0.01)


func test_a_door_opens_and_stays_open_while_nobody_is_near():
	var house: Dictionary = terrain.get_settlement_buildings(Fixtures.HOME)[0]
	await _go_to(house.entrances[0])
	var door := terrain.find_door(house.entrances[0], 5.0)
	check_eq(door.building, house.id)
	var middle: Vector3 = door.position + Vector3.UP
	var is_blocked := func():
		return not _ray(middle + house.facing, middle - house.facing * 0.6).is_empty()
	check(is_blocked.call() and not terrain.is_door_open(house.id, door.door))
	check_eq(terrain.set_door_open(house.id, door.door, true), OK)
	await _go_to(house.entrances[0])
	check(not is_blocked.call())
	await _go_to(house.position + Vector3.UP * 60)
	check(is_blocked.call(), "closed walls stand in")
	await _go_to(house.entrances[0])
	check(not is_blocked.call() and terrain.is_door_open(house.id, door.door))


func test_your_own_scene_stands_on_each_lot():
	var marker := Marker3D.new()
	var scene := PackedScene.new()
	scene.pack(marker)
	marker.free()
	terrain.settlement_settings.styles[0].scene = scene
	await _go_to(Fixtures.home_of(terrain).position)
	var placed := Terrains.shown(terrain, "Marker3D")
	var houses := terrain.get_settlement_buildings(Fixtures.HOME)
	check(houses.size() > 5)
	for house in houses:
		check(placed.any(func(it): return it.global_transform.is_equal_approx(house.transform)))


func _go_to(place: Vector3):
	camera.position = place + Vector3.UP * 1.7
	check_eq(terrain.generate_now(), OK)
	await physics_frames(2)


func _ray(from: Vector3, to: Vector3) -> Dictionary:
	var query := PhysicsRayQueryParameters3D.create(from, to)
	return terrain.get_world_3d().direct_space_state.intersect_ray(query)
