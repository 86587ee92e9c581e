# physics: godot, jolt
extends "../demo/walking_case.gd"
## The demo's player walks from the street into buildings of many shapes.

const BakedMap := preload("baked_map.gd")
const Fixtures := preload("fixtures.gd")
const PLAYER := preload("res://common/player/player.tscn")


func test_into_a_shop_and_up_to_a_flat():
	await _visit(Fixtures.preset(self, "shops", 2), ["shop", "bedroom"])


func test_through_the_slanted_wing_of_a_crescent():
	await _visit(Fixtures.preset(self, "crescent", 2), ["living_room"])


func test_through_a_hall_and_up_its_tower():
	await _visit(Fixtures.preset(self, "town_hall"), ["great_hall", "hall"])


func test_through_an_inn_with_a_kit():
	var inn := Fixtures.preset(self, "inn")
	inn.style.kit = load("res://addons/worldloom/kits/timber.tres")
	await _visit(inn, ["taproom", "bedroom"])


func test_a_district_lets_the_player_in_where_it_is_near():
	var district := BuildingDistrict.new()
	district.floor_count = 2
	add_child(district)
	var footprint: Dictionary = district.get_footprints()[0]
	var twin := district.make_building(footprint.id)
	var plan := twin.get_plan()
	var door: Dictionary = plan.doors.filter(func(it): return it.kind == "street")[0]
	var way: Vector3 = (door.position - plan.sections[0].entrance) * Vector3(1, 0, 1)
	var inside: Vector3 = twin.position + door.position + way.normalized() * 0.8
	var player := _add_player(twin.position + plan.sections[0].entrance)
	twin.free()
	for distance in [0.0, 5.0]:
		district.detail_distance = distance
		check_eq(district.generate_now(), OK)
		check_eq(await _walk_to(player, inside, 6.0), distance > 0.0)


## The last room of each type.
func _visit(building: BuildingGenerator, types: Array):
	building.has_basement = false
	building.moving_lifts = false
	check_eq(building.generate_now(), OK)
	var plan := building.get_plan()
	var rooms := types.map(func(type): return building.get_rooms(type)[-1])
	var player := _add_player(plan.sections[rooms[0].section].entrance)
	var map := BakedMap.new(self)
	await wait_until(map.is_ready, 30.0)
	for room in rooms:
		for corner in map.find(player.position, room.center):
			if not check(await _walk_to(player, corner), "stuck on the way to %s" % corner):
				return
		check_eq(building.get_room_at(player.position + Vector3.UP).get("id"), room.id, room.type)


func _add_player(at: Vector3) -> Node3D:
	var ground := StaticBody3D.new()
	var shape := CollisionShape3D.new()
	shape.shape = BoxShape3D.new()
	shape.shape.size = Vector3(50, 1, 50)
	ground.position = at + Vector3.DOWN * 0.51
	ground.add_child(shape)
	add_child(ground)
	var player := PLAYER.instantiate()
	player.walk_speed = 3.0
	player.position = at + Vector3.UP * 0.1
	add_child(player)
	return player
