extends "res://tests/harness/test_case.gd"
## Bodies and rays meet what `is_solid` tells of.
# physics: godot, jolt

const Bodies := preload("../physics/bodies.gd")
const Fixtures := preload("fixtures.gd")
const Terrains := preload("../terrain/fixtures.gd")
const Tracks := preload("../track/fixtures.gd")

var terrain: TerrainGenerator
var streamer: ChunkStreamer
var viewer := Marker3D.new()


func set_up():
	add_child(viewer)


func tear_down():
	Tracks.hurry(1)


func test_rays_agree_with_is_solid_among_digs_and_fills():
	await _open(Fixtures.ridge(), Vector3(32, 8, 32))
	var random := RandomNumberGenerator.new()
	random.seed = 5
	for number in 30:
		var at := Vector3(32, 10, 32) + _inside(random) * Vector3(22, 10, 22)
		terrain.call("fill" if number % 3 == 0 else "dig", at, random.randf_range(2.0, 6.0))
	await _settle()
	_check_rays(Vector3(32, 10, 32), 20.0)


func test_rays_agree_with_is_solid_in_each_preset():
	for preset in ["caverns", "arches", "sky_islands"]:
		var made := Fixtures.bare(preset)
		var spot: Vector3 = Fixtures.nearest_cave(made).path[-1] if made.caves else _roof(made)
		await _open(made, spot)
		_check_rays(spot, 16.0)
		terrain.free()


func test_nobody_falls_while_the_wall_beside_them_is_dug_in_every_frame():
	await _open(Fixtures.ridge(), Vector3(32, 8, 32))
	terrain.dig_box(Transform3D(Basis(), Vector3(32, 7, 32)), Vector3(10, 4, 10))
	await _settle()
	var crates := [Vector3(31, 5.3, 31), Vector3(10, 5.3, 40)].map(_crate)
	var lowest := INF
	for frame in 150:
		terrain.dig(Vector3(34 + frame * 0.1, 8, 28 + frame % 9), 2.5)
		terrain.dig(Vector3(4 + frame * 0.05, 5, 46 + frame * 0.1), 2.0)
		await physics_frames(1)
		check(streamer.is_ready_at(crates[0].position))
		lowest = minf(lowest, minf(crates[0].position.y, crates[1].position.y))
	check_near(lowest, 5.25, 0.05)


func test_a_sleeper_drops_into_a_dig_and_through_a_hole_and_a_fill_lifts_it():
	await _open(Fixtures.ridge(), Vector3(10, 8, 32))
	Tracks.hurry(4)
	var crates := [Vector3(10, 5.3, 20), Vector3(10, 5.3, 44)].map(_crate)
	crates.map(func(it): it.can_sleep = true)
	await wait_until(func(): return crates.all(func(it): return it.sleeping), 30.0)
	terrain.dig_box(Transform3D(Basis(), Vector3(10, 5, 20)), Vector3(6, 8, 6))
	terrain.cut_hole(Vector3(10, 5, 44), 3.0)
	await _settle()
	await physics_frames(150)
	check_near(crates[0].position.y, 1.25, 0.1)
	check(crates[1].position.y < -10.0)
	terrain.fill_box(Transform3D(Basis(), Vector3(10, 1, 20)), Vector3(12, 4, 12))
	await _settle()
	await physics_frames(90)
	check_near(crates[0].position.y, 3.25, 0.1)


func test_a_tunnel_is_as_exact_a_thousand_kilometres_out():
	var origin := WorldloomOrigin.new()
	origin.target = viewer
	origin.automatic = false
	add_child(origin)
	var plain := Terrains.bare()
	plain.layers = [Terrains.flat(5)]
	plain.dig_box(Transform3D(Basis(), Vector3(1e6, -10, -1e6)), Vector3(8, 4, 8))
	await _open(plain, Vector3.ZERO)
	origin.teleport(viewer, Vector3i(1_000_000, -10, -1_000_000))
	for shift in [Vector3i.ZERO, Vector3i(512, 0, 256)]:
		origin.shift_to(origin.get_offset() + shift)
		await _settle()
		for way in [Vector3(4, 0, 0), Vector3(0, -2, 0), Vector3(0, 0, -4)]:
			var from: Vector3 = viewer.position + way.cross(Vector3.ONE) * 0.03
			check_near(Bodies.ray(viewer, from, from + way * 2).position, from + way, 0.01)


func _open(made: TerrainGenerator, at: Vector3):
	terrain = made
	streamer = Terrains.stream(terrain, 64.0)
	viewer.position = at
	streamer.add_viewer(viewer, false)
	add_child(terrain)
	await _settle()


func _settle():
	terrain.generate_now()
	await physics_frames(2)


func _crate(at: Vector3) -> RigidBody3D:
	var crate := Bodies.rigid(self, Bodies.cube(0.5), at)
	crate.can_sleep = false
	return crate


func _inside(random: RandomNumberGenerator) -> Vector3:
	return Vector3(random.randf(), random.randf(), random.randf()) * 2.0 - Vector3.ONE


## The underside of something that hangs over the ground.
func _roof(made: TerrainGenerator) -> Vector3:
	for index in 40_000:
		var ground := Terrains.on_ground(made, index % 200 * 5.0, floori(index / 200.0) * 5.0)
		var hit := made.raycast(ground + Vector3.UP * 4.0, Vector3.UP, 500.0)
		if hit and hit.distance > 4.0:
			return hit.point
	return Vector3.INF


## Air lies just before each hit, solid just behind it, and `raycast` gives the same place.
func _check_rays(middle: Vector3, reach: float):
	var random := RandomNumberGenerator.new()
	random.seed = 1
	var hits := 0
	var wrong := []
	for number in 1500:
		var from := middle + _inside(random) * reach * 0.5
		var way := _inside(random).normalized()
		if terrain.is_solid(from):
			continue
		var hit := Bodies.ray(terrain, from, from + way * reach)
		var cast := terrain.raycast(from, way, reach)
		if hit.is_empty() and cast.is_empty():
			continue
		hits += 1
		var agrees: bool = hit and cast and hit.position.distance_to(cast.point) < 0.1
		if agrees:
			var step: Vector3 = hit.normal * 0.03
			agrees = (
				terrain.is_solid(hit.position - step) and not terrain.is_solid(hit.position + step)
			)
		if not agrees:
			wrong.append([from, way, hit.get("position"), cast.get("point")])
	check(hits > 100, "only %d rays hit" % hits)
	# A ray that grazes a rim or a crease can go either way.
	check(wrong.size() <= hits / 100.0, "%d of %d: %s" % [wrong.size(), hits, wrong.slice(0, 3)])
