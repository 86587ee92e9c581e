extends "../harness/test_case.gd"

const Fixtures := preload("fixtures.gd")
const RADIUS := 24.0


func _exit_tree():
	Fixtures.hurry(1)


func test_rays_hit_the_height_here_and_far_away_on_both_sides():
	var track := Fixtures.endless("fractal_rising")
	add_child(track)
	var camera := Fixtures.camera(self)
	for centre in [0, -30_000, 1_000_000]:
		camera.position.x = centre
		track.generate_now()
		await physics_frames(2)
		for x in range(centre - 2048, centre + 2048, 37):
			check_near(Fixtures.ground_y(track, x), -track.get_height(x), 0.2, "at %d" % x)


func test_a_fast_wheel_crosses_a_hundred_joins_without_hopping():
	var track := TrackGenerator2D.new()
	track.components = []
	track.length = 102 * 1024
	add_child(track)
	track.generate_now()
	Fixtures.hurry(200)
	var wheel := _wheel(Vector2(0, 300 - RADIUS - 2))
	await physics_frames(30)
	# Not a whole number of steps to a chunk, so that it meets the joins at every distance.
	wheel.linear_velocity.x = 2513
	wheel.angular_velocity = 2513 / RADIUS
	var heights := []
	for step in 2500:
		await physics_frames(1)
		heights.append(wheel.position.y)
	check(wheel.position.x > 101 * 1024, "it got to %d" % wheel.position.x)
	check_near(heights.min(), heights.max(), 1.0)
	check_near(heights.min(), 300 - RADIUS, 1.0)


func test_a_falling_body_does_not_pass_through():
	var track := TrackGenerator2D.new()
	add_child(track)
	track.generate_now()
	Fixtures.hurry(50)
	var wheel := _wheel(Vector2(0, -500))
	wheel.linear_velocity.y = 4000
	await physics_frames(120)
	check_near(wheel.position.y, 300 - RADIUS, 1.0)


func test_a_bounded_track_ends_after_its_finish_and_says_who_crosses_it():
	var track := TrackGenerator2D.new()
	track.length = 2000
	track.run_off = 320
	var finishers := []
	track.finish_reached.connect(finishers.append)
	add_child(track)
	track.generate_now()
	var wheel := _wheel(Vector2(1900, -1000))
	await physics_frames(3)
	var is_solid := func(x): return not is_nan(Fixtures.ground_y(track, x))
	check_eq([-330, -310, 2310, 2350].map(is_solid), [false, true, true, false])
	check_eq(finishers, [])
	wheel.linear_velocity.x = 3000
	await physics_frames(6)
	check_eq(finishers, [wheel])


func test_collision_can_be_moved_to_another_layer_or_turned_off():
	var track := TrackGenerator2D.new()
	track.length = 1000
	track.collision_layer = 4
	add_child(track)
	var point := PhysicsPointQueryParameters2D.new()
	point.position = Vector2(100, 900)
	for case in [[true, 4, true], [true, 1, false], [false, 4, false]]:
		track.collision_enabled = case[0]
		track.generate_now()
		await physics_frames(2)
		point.collision_mask = case[1]
		var hits := track.get_world_2d().direct_space_state.intersect_point(point)
		check_eq(not hits.is_empty(), case[2], str(case))


func _wheel(at: Vector2) -> RigidBody2D:
	var wheel := RigidBody2D.new()
	wheel.position = at
	wheel.linear_damp_mode = RigidBody2D.DAMP_MODE_REPLACE
	wheel.angular_damp_mode = RigidBody2D.DAMP_MODE_REPLACE
	wheel.can_sleep = false
	var shape := CollisionShape2D.new()
	shape.shape = CircleShape2D.new()
	shape.shape.radius = RADIUS
	wheel.add_child(shape)
	add_child(wheel)
	return wheel
