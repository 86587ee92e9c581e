extends "res://tests/harness/test_case.gd"
## Person-sized bodies walk down caves and through tunnels.
# physics: godot, jolt
# timeout: 300

const Fixtures := preload("fixtures.gd")
const Paths := preload("../navigation/paths.gd")
const Terrains := preload("../terrain/fixtures.gd")
const Tracks := preload("../track/fixtures.gd")
const Walking := preload("../navigation/walking.gd")

const SPEED := 5.0


func tear_down():
	Tracks.hurry(1)


func test_a_capsule_walks_from_a_mouth_to_a_cavern_and_back_on_many_seeds():
	Tracks.hurry(40)
	for world_seed in 8:
		var terrain := Fixtures.bare("caverns", world_seed)
		var streamer := Terrains.stream(terrain, 64.0)
		add_child(terrain)
		var mouth := Fixtures.nearest_cave(terrain)
		var outside: Vector3 = mouth.position - mouth.direction * 5.0
		outside.y = terrain.get_floor_height(outside + Vector3.UP * 6.0)
		var body := _capsule(outside + Vector3.UP * 0.5)
		streamer.add_viewer(body, false)
		var path := Array(mouth.path)
		if await _follow(body, terrain, path):
			check(terrain.get_height(body.position.x, body.position.z) > body.position.y + 12.0)
			check_eq(terrain.get_daylight(body.position), 0.0)
			path.reverse()
			await _follow(body, terrain, path + [outside])
		body.free()
		terrain.free()


func test_navigation_finds_a_new_tunnel_and_goes_round_a_hole():
	var terrain := Fixtures.ridge()
	var navigation := TerrainNavigation.new()
	navigation.cell_size = 0.25
	terrain.add_child(navigation)
	var viewer := Marker3D.new()
	viewer.position = Vector3(32, 7, 32)
	add_child(viewer)
	var streamer := Terrains.stream(terrain, 64.0)
	streamer.add_viewer(viewer, false)
	add_child(terrain)
	Paths.make_prompt(self)
	var trip := {start = Vector3(4, 5.3, 20), goal = Vector3(58, 5, 44)}
	var baked := func():
		await frames(2)
		await wait_until(func(): return streamer.is_idle() and navigation.is_idle(), 200.0)
		await physics_frames(10)
	await baked.call()
	check(Paths.find(self, trip.start, trip.goal)[-1].x < 32.0, "the ridge is in the way")
	terrain.dig_box(Transform3D(Basis(), Vector3(32, 7, 32)), Vector3(34, 4, 4))
	terrain.cut_hole(Vector3(10, 5, 26), 3.5)
	await baked.call()
	Tracks.hurry(6)
	check_eq(await Walking.stragglers([Walking.walker(terrain, streamer, trip)], 60.0), [])


func _capsule(at: Vector3) -> CharacterBody3D:
	var body := CharacterBody3D.new()
	var holder := CollisionShape3D.new()
	holder.shape = CapsuleShape3D.new()
	holder.shape.radius = 0.4
	holder.shape.height = 1.8
	holder.position.y = 0.9
	body.add_child(holder)
	body.position = at
	add_child(body)
	return body


## It never jumps, and has Godot's default limit on slopes.
func _follow(body: CharacterBody3D, terrain: TerrainGenerator, path: Array) -> bool:
	for goal: Vector3 in path:
		terrain.generate_now()
		for step in 60 + body.position.distance_to(goal) * 60:
			await get_tree().physics_frame
			var left := (goal - body.position) * Vector3(1, 0, 1)
			if left.length() < 0.4:
				break
			var fall := 0.0 if body.is_on_floor() else body.velocity.y - 9.8 / 60.0
			body.velocity = left.normalized() * SPEED + Vector3.UP * fall
			body.move_and_slide()
		if not check_near(body.position, goal, 1.5, "with seed %d" % terrain.seed):
			return false
	return true
