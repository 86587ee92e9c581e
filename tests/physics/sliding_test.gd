extends "res://tests/harness/test_case.gd"
## Bodies with no friction cross the joins between colliders without catching or hopping.
# physics: godot, jolt

const Blocks := preload("../voxel/fixtures.gd")
const Bodies := preload("bodies.gd")
const Buildings := preload("../building/fixtures.gd")
const Terrains := preload("../terrain/fixtures.gd")
const Tracks := preload("../track/fixtures.gd")

const SPEED := 3.0


func set_up():
	Tracks.hurry(8)


func tear_down():
	Tracks.hurry(1)


func test_blocks_are_smooth_across_pieces_and_between_holes():
	var world := Blocks.world()
	add_child(world)
	var top := Blocks.surface(world, 2, 2).y
	for x in range(5, 44, 3):
		world.set_block(Vector3i(x, top - 1, 9 + x % 2 * 2), 0)
		world.set_block(Vector3i(x + 1, top - 2, 10), 0)
	world.generate_now()
	for shape in Bodies.shapes():
		await _slide(shape, Vector3(2, top, 10.5), Vector3(46, top, 10.5))
		await _slide(shape, Vector3(45, top, 45), Vector3(14, top, 15))


func test_no_lip_reaches_over_a_hole():
	var world := Blocks.world()
	add_child(world)
	var top := Blocks.surface(world, 2, 2).y
	var random := RandomNumberGenerator.new()
	random.seed = 3
	for hole in 250:
		var depth := random.randi_range(1, 3)
		world.set_block(
			Vector3i(random.randi_range(8, 23), top - depth, random.randi_range(8, 23)), 0
		)
	world.generate_now()
	await physics_frames(2)
	var query := PhysicsPointQueryParameters3D.new()
	var wrong := []
	for attempt in 20_000:
		var block := Vector3i(8 + attempt % 16, top - 1 - attempt % 3, random.randi_range(8, 23))
		var within := Vector3(random.randf(), random.randf(), random.randf()) * 0.9
		query.position = Vector3(block) + Vector3.ONE * 0.05 + within
		if (
			world.get_block(block) == 0
			and world.get_world_3d().direct_space_state.intersect_point(query)
		):
			wrong.append(query.position)
	check_eq(wrong, [])


func test_level_land_is_smooth_across_tiles():
	var terrain := Terrains.bare(Vector2i(140, 140))
	terrain.layers = []
	add_child(terrain)
	terrain.generate_now()
	# Godot Physics catches a box on the triangles inside any heightfield.
	for shape in Bodies.shapes().slice(0 if Bodies.is_jolt() else 1):
		await _slide(shape, Vector3(58, 0, 40.3), Vector3(134, 0, 40.3))
		await _slide(shape, Vector3(70, 0, 70.4), Vector3(56, 0, 56))


func test_a_buildings_floors_are_smooth_through_every_doorway():
	var building := Buildings.preset(self, "panel_block", 2)
	building.generate_now()
	var doors: Array = building.get_plan().doors.filter(func(door): return door.floor in [0, 1])
	var slides := []
	for door in doors:
		var across := _way_through(building, door)
		slides.append([door.position - across * 0.5, door.position + across * 0.5])
		slides.append([slides[-1][1], slides[-1][0]])
	check(slides.size() > 100)
	await _slide_all(Bodies.cube(0.3), slides, 0.15)


func test_a_car_keeps_its_speed_along_a_road_and_over_a_bridge():
	var terrain := Terrains.meadow(Vector2i(256, 128))
	for line in [[TerrainRoad.new(), 0, 60, 256, 60], [TerrainRiver.new(), 128, 0, 128, 128]]:
		line[0].curve = Curve3D.new()
		line[0].curve.add_point(Vector3(line[1], 0, line[2]))
		line[0].curve.add_point(Vector3(line[3], 0, line[4]))
		terrain.add_child(line[0])
	add_child(terrain)
	terrain.generate_now()
	var car := _car(Vector3(20, 5.8, 60.2))
	await physics_frames(60)
	car.linear_velocity.x = 15.0
	var worst := 0.0
	for tick in 800:
		car.engine_force = 600.0 if car.linear_velocity.x < 15.0 else 0.0
		var before := car.linear_velocity.x
		await get_tree().physics_frame
		worst = maxf(worst, before - car.linear_velocity.x)
	check(car.position.x > 200.0 and car.position.y > 5.0, str(car.position))
	check(worst < 0.5, "it lost %.2f m/s in one step" % worst)


func _slide(shape: Shape3D, from: Vector3, to: Vector3):
	await _slide_all(shape, [[from, to]], 0.25)


## Each slide is a start and an end on the floor, and all are as long.
func _slide_all(shape: Shape3D, slides: Array, half_height: float):
	var bodies := []
	for slide in slides:
		var body := Bodies.rigid(self, shape, slide[0] + Vector3.UP * (half_height + 0.05))
		body.physics_material_override = PhysicsMaterial.new()
		body.physics_material_override.friction = 0.0
		body.collision_layer = 2
		body.can_sleep = false
		body.lock_rotation = true
		bodies.append(body)
	await physics_frames(40)
	var faults := {}
	for tick in slides[0][0].distance_to(slides[0][1]) / SPEED * 60:
		for index in bodies.size():
			var way: Vector3 = slides[index][0].direction_to(slides[index][1])
			var body: RigidBody3D = bodies[index]
			var hop: float = body.position.y - half_height - slides[index][0].y
			if tick > 0 and (body.linear_velocity.dot(way) < 0.9 * SPEED or absf(hop) > 0.04):
				faults.get_or_add(index, [body.position, body.linear_velocity])
			body.linear_velocity = way * SPEED + Vector3.UP * body.linear_velocity.y
		await get_tree().physics_frame
	check_eq(faults.values(), [], shape.get_class())
	for body in bodies:
		body.free()


func _way_through(building: BuildingGenerator, door: Dictionary) -> Vector3:
	var room: Dictionary = building.get_plan().rooms[maxi(door.rooms[0], door.rooms[1])]
	var is_inside := func(way: Vector3):
		var at: Vector3 = door.position + way * 0.35
		return Geometry2D.is_point_in_polygon(Vector2(at.x, at.z), room.polygon)
	var is_along_x: bool = is_inside.call(Vector3.RIGHT) != is_inside.call(Vector3.LEFT)
	return Vector3.RIGHT if is_along_x else Vector3.BACK


## It faces +x.
func _car(at: Vector3) -> VehicleBody3D:
	var car := VehicleBody3D.new()
	var holder := CollisionShape3D.new()
	holder.shape = BoxShape3D.new()
	holder.shape.size = Vector3(1.6, 0.5, 3.6)
	car.add_child(holder)
	car.mass = 800.0
	for place in [Vector2(-1, -1), Vector2(-1, 1), Vector2(1, -1), Vector2(1, 1)]:
		var wheel := VehicleWheel3D.new()
		wheel.position = Vector3(place.x * 0.8, -0.2, place.y * 1.3)
		wheel.wheel_radius = 0.35
		wheel.suspension_stiffness = 60.0
		wheel.use_as_traction = true
		car.add_child(wheel)
	car.position = at
	car.rotation_degrees.y = 90.0
	add_child(car)
	return car
