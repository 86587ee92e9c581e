extends "origin_case.gd"
## Bodies go through shifts as if there were none.
# physics: godot, jolt

const STEP := Vector3i(1024, 0, -512)

var terrain: TerrainGenerator
var ground: Vector3


func set_up():
	super()
	terrain = open(plain())
	terrain.transform = ASKEW
	origin.automatic = false
	origin.teleport(player, FAR + Vector3i.UP * 7)
	ground = player.position + Vector3.DOWN * 0.5
	terrain.generate_now()
	Tracks.hurry(4)


func test_resting_bodies_stay_at_rest():
	var pile := range(3).map(func(i): return _crate(Vector3(0, 0.3 + 0.51 * i, 0)))
	await wait_until(func(): return pile.all(func(it): return it.sleeping), 30.0)
	pile.append(_crate(Vector3(3, 0.25, 0)))
	pile[-1].can_sleep = false
	await physics_frames(90)
	var before := pile.map(origin.get_world_position)
	var wakings := Terrains.record(pile[0].sleeping_state_changed)
	for turn in 6:
		await (get_tree().physics_frame if turn < 3 else get_tree().process_frame)
		_shift(turn)
		await physics_frames(10)
		for index in pile.size():
			check_world(origin.get_world_position(pile[index]), before[index], 0.002)
	check_eq(wakings, [])


func test_a_vehicle_drives_on_smoothly_through_shifts():
	var car := _car()
	streamer.add_viewer(car, false)
	await physics_frames(30)
	car.linear_velocity = Vector3(30, 0, 0)
	origin.target = car
	origin.threshold = 16.0
	origin.step = 16
	origin.recenter()
	origin.automatic = true
	shifts.clear()
	var places := []
	for tick in 200:
		await get_tree().physics_frame
		terrain.generate_now()
		places.append(origin.get_world_position(car))
	check(shifts.size() >= 5)
	check(places[-1][0] - places[0][0] > 80.0)
	check_near(_worst_lurch(places), 0.0, 0.002)


func test_what_is_drawn_between_ticks_never_lurches():
	Tracks.hurry(1)
	get_tree().physics_interpolation = true
	var ball := _crate(Vector3(0, 20, 0))
	ball.gravity_scale = 0.0
	ball.linear_damp_mode = RigidBody3D.DAMP_MODE_REPLACE
	ball.linear_velocity = Vector3(30, 0, 0)
	var seat := MeshInstance3D.new()
	ball.add_child(seat)
	var chunk: Node3D = Terrains.shown(terrain).filter(func(it): return it.name != "Water")[0]
	var corner := origin.to_world(chunk.global_position)
	origin.target = ball
	origin.threshold = 4.0
	origin.step = 4
	origin.automatic = true
	await physics_frames(8)
	shifts.clear()
	var lags := []
	while shifts.size() < 4:
		await get_tree().process_frame
		var ticks := Engine.get_physics_frames() + Engine.get_physics_interpolation_fraction()
		lags.append(origin.to_world(seat.get_global_transform_interpolated().origin)[0] - ticks / 2)
		if is_instance_valid(chunk):
			check_world(
				origin.to_world(chunk.get_global_transform_interpolated().origin), corner, 0.01
			)
	check_near(lags.max() - lags.min(), 0.0, 0.01)


func test_a_character_rides_a_platform_and_flings_nothing():
	var deck := _solid(AnimatableBody3D.new(), Vector3(0, 3, 0), Vector3(8, 0.5, 8))
	var rider: CharacterBody3D = _solid(CharacterBody3D.new(), Vector3(0, 3.8, 0), Vector3.ONE)
	var stander: CharacterBody3D = _solid(CharacterBody3D.new(), Vector3(0, 0.51, 9), Vector3.ONE)
	var hat := _crate(Vector3(0, 1.3, 9))
	hat.can_sleep = false
	var belt := _solid(AnimatableBody3D.new(), Vector3(0, 0.5, 20), Vector3(40, 1, 4))
	belt.constant_linear_velocity = Vector3(1, 0, 0)
	var parcel := _crate(Vector3(0, 1.3, 20))
	var seats := []
	var decks := []
	for tick in 150:
		await get_tree().physics_frame
		if tick >= 60 and tick % 15 == 0:
			_shift(tick / 15)
		decks.append(origin.get_world_position(deck))
		for body in [rider, stander]:
			body.velocity = Vector3.DOWN
			body.move_and_slide()
		seats.append(rider.position - deck.position)
		deck.position.x += 0.2
		check(deck.position.distance_to(rider.position) < 5.0, "tick %d" % tick)
	for seat in seats.slice(50):
		check_near(seat, seats[50], 0.01)
	check_near(_worst_lurch(decks.slice(5)), 0.0, 0.002)
	check(rider.is_on_floor() and stander.is_on_floor() and deck.sync_to_physics)
	check_near(hat.position - stander.position, Vector3(0, 0.75, 0), 0.05)
	check_near(parcel.linear_velocity.x, 1.0, 0.1)


func test_areas_and_pins_notice_nothing():
	var zone: Area3D = _solid(Area3D.new(), Vector3(0, 3, 0), Vector3(9, 4, 9))
	_solid(CharacterBody3D.new(), Vector3(3, 3, 0), Vector3.ONE)
	var lamp := _crate(Vector3(0, 3, 0))
	var pin := PinJoint3D.new()
	pin.position = ground + Vector3(0, 4, 0)
	pin.node_a = lamp.get_path()
	add_child(pin)
	await physics_frames(10)
	check_eq(zone.get_overlapping_bodies().size(), 2)
	var news := [zone.body_entered, zone.body_exited].map(Terrains.record)
	for turn in 2:
		_shift(turn)
		await physics_frames(10)
		check_near(lamp.position, pin.position + Vector3.DOWN, 0.02)
	check_eq(news, [[], []])


func test_a_portal_teleports_a_flying_body_and_a_held_one_waits_at_home():
	var held := _crate(Vector3(5.123, 0.25, 0))
	streamer.add_body(held)
	await wait_until(func(): return held.sleeping, 30.0)
	var home := origin.get_world_position(held)
	var portal: Area3D = _solid(Area3D.new(), Vector3(3, 9, 0), Vector3(1, 9, 9))
	var ball := _crate(Vector3(0, 9, 0))
	ball.linear_velocity = Vector3(10, 0, 0)
	portal.body_entered.connect(func(body): origin.teleport(body, Vector3(500_000, 300, 0)))
	await wait_until(func(): return shifts.size() == 2, 20.0)
	origin.teleport(player, Vector3(500_000, 7, 0))
	await physics_frames(10)
	check_world(origin.get_world_position(ball), [500_000, 300, 0], 5.0)
	check_near(ball.linear_velocity.x, 10.0, 1.0)
	await wait_until(streamer.is_idle, 20.0)
	origin.teleport(player, FAR)
	await wait_until(streamer.is_idle, 20.0)
	await physics_frames(30)
	check_world(origin.get_world_position(held), home, 0.005)


## There and back again in turn.
func _shift(turn: int):
	check_eq(origin.shift_to(origin.get_offset() + STEP * (1 - turn % 2 * 2)), OK)


## The greatest change from one tick's way to the next.
func _worst_lurch(places: Array) -> float:
	var worst := 0.0
	for tick in range(2, places.size()):
		for axis in 3:
			var change: float = places[tick][axis] - 2.0 * places[tick - 1][axis]
			worst = maxf(worst, absf(change + places[tick - 2][axis]))
	return worst


func _crate(at: Vector3) -> RigidBody3D:
	return Bodies.rigid(self, Bodies.cube(0.5), ground + at)


func _solid(body: CollisionObject3D, at: Vector3, size: Vector3) -> CollisionObject3D:
	var shape := CollisionShape3D.new()
	shape.shape = BoxShape3D.new()
	shape.shape.size = size
	body.add_child(shape)
	body.position = ground + at
	add_child(body)
	return body


func _car() -> VehicleBody3D:
	var car := VehicleBody3D.new()
	car.mass = 800.0
	car.rotation.y = PI / 2.0
	for corner in [Vector2(1, 1), Vector2(1, -1), Vector2(-1, 1), Vector2(-1, -1)]:
		var wheel := VehicleWheel3D.new()
		wheel.position = Vector3(corner.x * 0.9, -0.1, corner.y * 1.4)
		wheel.suspension_stiffness = 60.0
		wheel.suspension_max_force = 20_000.0
		car.add_child(wheel)
	return _solid(car, Vector3(0, 0.72, 0), Vector3(1.6, 0.4, 3.5))
