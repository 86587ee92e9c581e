extends "../harness/test_case.gd"
## A real body rides a lift.
# physics: godot, jolt

const Fixtures := preload("fixtures.gd")
const Towns := preload("../settlement/fixtures.gd")

var building: BuildingGenerator
var lift: BuildingLift
var rider := CharacterBody3D.new()
## Where the rider is walking to.
var goal := Vector3.INF


func set_up():
	building = Fixtures.preset(self, "furnished_block", 3)
	building.transform = Transform3D(Basis(Vector3.UP, 1.0), Vector3(5, 20, 5))
	building.generate_now()
	lift = get_tree().get_first_node_in_group("building_lifts")
	var shape := CollisionShape3D.new()
	shape.shape = CapsuleShape3D.new()
	shape.shape.radius = 0.35
	shape.shape.height = 1.8
	shape.position.y = 0.9
	rider.add_child(shape)
	rider.position = lift.get_landing_position(0) + Vector3.UP * 0.05
	add_child(rider)


func _physics_process(delta):
	var way := (goal - rider.position) * Vector3(1, 0, 1) if goal.is_finite() else Vector3.ZERO
	rider.velocity = (way * 10).limit_length(2.5) + Vector3.UP * (rider.velocity.y - 9.8 * delta)
	if rider.is_inside_tree():
		rider.move_and_slide()


func test_a_rider_presses_the_buttons_rides_up_and_walks_out():
	var stops := []
	lift.arrived.connect(stops.append)
	goal = lift.get_car_position()
	await physics_frames(60)
	check(not _is_at(goal), "shut doors bar the way")
	_press(lift.get_button_position(0, false), lift.get_landing_position(0))
	await wait_until(_is_at.bind(goal), 10.0)
	_press(lift.get_button_position(2, true), goal)
	await wait_until(lift.is_moving, 10.0)
	building.style.facade_color = Color.RED
	building.show_floors_up_to(1)
	while lift.is_moving():
		await physics_frames(1)
		check_near(rider.position.y, lift.get_car_position().y, 0.1)
	goal = lift.get_landing_position(2)
	await wait_until(_is_at.bind(goal), 10.0)
	await physics_frames(30)
	check_eq(stops, [0, 2])
	check_eq(building.get_room_at(building.to_local(rider.position)).floor, 2)


func test_a_rider_who_is_loaded_into_the_shaft_gets_the_car_and_keeps_it_through_a_shift():
	var origin := WorldloomOrigin.new()
	origin.target = rider
	add_child(origin)
	rider.position = lift.get_car_position() + Vector3.UP * 6.2
	await wait_until(func(): return lift.get_floor() == 2, 5.0)
	await physics_frames(60)
	check(_is_at(lift.get_car_position()) and rider.is_on_floor())
	lift.call_to(-1)
	await wait_until(lift.is_moving, 10.0)
	await physics_frames(60)
	building.position.x += 5000
	rider.position.x += 5000
	await lift.arrived
	check(origin.get_offset().x > 4000 and _is_at(lift.get_car_position()))
	check_eq(lift.get_floor(), -1)


func test_the_doors_wait_for_a_body_between_them():
	lift.call_to(0)
	await lift.arrived
	goal = lift.get_landing_position(0).move_toward(lift.get_car_position(), 0.75)
	lift.call_to(1)
	await physics_frames(330)
	check(lift.get_floor() == 0 and not lift.is_moving())
	goal = lift.get_landing_position(0)
	check_eq(await lift.arrived, 1)
	expect_error("there is no floor 3; the floors are -1 to 2")
	check_eq(lift.call_to(3), ERR_INVALID_PARAMETER)


func test_a_bake_has_a_floor_in_place_of_the_shaft():
	var middle := building.to_local(lift.get_car_position())
	var baked := building.bake()
	building.free()
	add_child(baked)
	await physics_frames(2)
	var hit := Fixtures.ray(baked, middle + Vector3.UP * 3.5, middle)
	check_near(hit.position.y, middle.y + 2.5, 0.01)
	check_eq(get_tree().get_nodes_in_group("building_lifts"), [])


func test_a_town_has_lifts_near_a_viewer():
	building.free()
	var terrain := Towns.village()
	terrain.settlement_settings.moving_lifts = true
	var style: TerrainBuildingStyle = terrain.settlement_settings.styles[0]
	style.preset = TerrainBuildingStyle.PRESET_TOWER
	style.min_size = Vector2(18, 16)
	style.max_size = Vector2(20, 18)
	add_child(terrain)
	var tower: Dictionary = terrain.get_settlement_buildings(Towns.home_of(terrain).id)[0]
	rider.position = tower.transform.origin
	Towns.Terrains.stream(terrain, 32.0).add_viewer(rider)
	terrain.generate_now()
	var lifts := get_tree().get_nodes_in_group("building_lifts")
	lift = lifts.filter(func(it): return it.describe().building == tower.id)[0]
	rider.position = lift.get_car_position() + Vector3.UP * 0.05
	rider.velocity = Vector3.ZERO
	lift.call_to(1)
	await lift.arrived
	check(lift.get_floor() == 1 and _is_at(lift.get_car_position()))
	var hit := terrain.describe_hit(rider.get_last_slide_collision())
	check_eq([hit.kind, hit.building], [&"lift", tower.id])


func _is_at(place: Vector3) -> bool:
	return rider.position.distance_to(place) < 0.15


## As the manual says to.
func _press(button: Vector3, standing: Vector3):
	var eye := standing + Vector3.UP * 1.6
	var query := PhysicsRayQueryParameters3D.create(eye, eye + eye.direction_to(button) * 2)
	query.exclude = [rider.get_rid()]
	var hit := rider.get_world_3d().direct_space_state.intersect_ray(query)
	get_tree().call_group("building_lifts", "press", hit.position)
