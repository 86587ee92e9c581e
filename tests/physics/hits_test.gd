extends "res://tests/harness/test_case.gd"
## Rays hit the ground, and a game is told what they have hit.
# physics: godot, jolt

const Blocks := preload("../voxel/fixtures.gd")
const Bodies := preload("bodies.gd")
const Buildings := preload("../building/fixtures.gd")
const Terrains := preload("../terrain/fixtures.gd")
const Towns := preload("../settlement/fixtures.gd")


func test_no_slanted_ray_passes_through_the_ground_and_none_hits_beyond_its_edge():
	var terrain := Terrains.bare(Vector2i(200, 130))
	await _build(terrain)
	var random := RandomNumberGenerator.new()
	random.seed = 2
	var place := func():
		return Terrains.on_ground(terrain, random.randf() * 200, random.randf() * 130)
	var missed := 0
	for shot in 10_000:
		var hit := Bodies.ray(
			terrain, place.call() + Vector3.UP * 1.7, place.call() + Vector3.DOWN * 2
		)
		missed += int(hit.is_empty())
	check_eq(missed, 0)
	for outside in [Vector3(-0.2, 0, 9), Vector3(9, 0, 130.2), Vector3(200.2, 0, 70)]:
		check_eq(Terrains.ray_down(terrain, outside), {})


func test_a_hit_names_the_plant_or_the_surface_however_it_was_made():
	var terrain := Terrains.meadow(Vector2i(128, 128))
	terrain.vegetation = [TerrainScatterRule.new()]
	terrain.position = Vector3(100, 20, 0)
	terrain.rotation_degrees.y = 40.0
	terrain.paint_surface(Vector3(3, 0, 3), 4.0, &"sand")
	await _build(terrain)
	var trees := terrain.get_instances(Rect2(10, 10, 100, 100))
	check(trees.size() > 10)
	for tree in trees:
		var aim: Vector3 = terrain.to_global(tree.position + Vector3.UP)
		var hit := terrain.describe_hit(Bodies.ray(terrain, aim + Vector3.RIGHT * 1.5, aim))
		check_eq([hit.kind, hit.id, hit.name], [&"plant", tree.id, &"tree"])
	var cast := RayCast3D.new()
	cast.position = Vector3(3, 5.5, 3)
	terrain.add_child(cast)
	cast.force_raycast_update()
	var body := Bodies.rigid(terrain, Bodies.cube(0.1), cast.position)
	for contact in [cast, body.move_and_collide(Vector3.DOWN)]:
		var hit := terrain.describe_hit(contact)
		check_eq([hit.kind, hit.surface], [&"ground", &"sand"])
		check_near(hit.point, Vector3(3, 5, 3), 0.1)
	check_eq([terrain.describe_hit({}), terrain.describe_hit(null)], [{}, {}])
	expect_error("hit: must be a RayCast3D")
	check_eq(terrain.describe_hit(body), {})


func test_a_bridge_is_dry_and_paved_and_the_bed_under_it_is_not():
	var terrain := Terrains.meadow(Vector2i(128, 128))
	for line in [[TerrainRoad.new(), 0, 60, 128, 60], [TerrainRiver.new(), 64, 0, 64, 128]]:
		line[0].curve = Curve3D.new()
		line[0].curve.add_point(Vector3(line[1], 0, line[2]))
		line[0].curve.add_point(Vector3(line[3], 0, line[4]))
		terrain.add_child(line[0])
	await _build(terrain)
	for step in range(40, 90):
		var deck: Vector3 = Terrains.ray_down(terrain, Vector3(step + 0.3, 5, 61)).position
		check_near(terrain.get_floor_height(deck + Vector3.UP), deck.y, 0.01)
		check_eq(
			[terrain.get_surface_at(deck), terrain.get_water_depth_at(deck)], [&"asphalt", 0.0]
		)
	var hit := terrain.describe_hit(Terrains.ray_down(terrain, Vector3(64.2, 5, 61)))
	check_eq([hit.kind, hit.surface], [&"bridge", &"asphalt"])
	var bed := Terrains.on_ground(terrain, 64, 60)
	var sampler := terrain.get_sampler()
	check_eq([sampler.get_floor_height(bed), sampler.get_surface_at(bed)], [bed.y, &"gravel"])
	check_near(sampler.get_water_depth_at(bed + Vector3.UP * 0.5), 1.0, 0.01)


func test_a_hit_names_the_block_that_raycast_finds():
	var world := Blocks.world("basic")
	world.block_size = 0.5
	await _build(world)
	var random := RandomNumberGenerator.new()
	random.seed = 4
	for shot in 200:
		var from := Vector3(random.randf_range(8, 16), 63, random.randf_range(8, 16))
		var way := Vector3(random.randf_range(-0.1, 0.1), -1, random.randf_range(-0.1, 0.1))
		var hit := world.describe_hit(Bodies.ray(world, from, from + way * 70))
		var exact := world.raycast(from, way, 80.0)
		check_eq([hit.position, hit.block, hit.normal], [exact.position, exact.block, exact.normal])


func test_a_building_tells_its_parts_apart_and_its_glass_can_be_shot_through():
	var building := Buildings.preset(self, "cottage")
	building.doors_open = false
	building.generate_now()
	await physics_frames(2)
	var rooms := building.get_rooms().filter(func(it): return it.floor == 0 and it.windows)
	var room: Dictionary = rooms[0]
	var eye: Vector3 = room.center + Vector3.UP * 1.5
	var seen := {}
	for degrees in 360:
		var to := eye + Vector3.FORWARD.rotated(Vector3.UP, deg_to_rad(degrees)) * 30.0
		seen.get_or_add(building.describe_hit(Bodies.ray(building, eye, to)).get("kind"), to)
	check(seen.has_all([&"wall", &"window", &"door"]), str(seen))
	check_eq(
		building.describe_hit(Bodies.ray(building, eye, eye + Vector3.DOWN * 3)).kind, &"floor"
	)
	check_eq(building.describe_hit(Bodies.ray(building, eye + Vector3.UP * 30, eye)).kind, &"roof")
	var door := building.describe_hit(Bodies.ray(building, eye, seen[&"door"]))
	check_eq(door.door, building.find_door(door.point))
	building.glass_collision_layer = 4
	building.generate_now()
	await physics_frames(2)
	var panes := range(-5, 6).map(
		func(it): return eye + (seen[&"window"] - eye).rotated(Vector3.UP, it * 0.03)
	)
	check(panes.any(func(to): return Bodies.ray(building, eye, to, 1).is_empty()), "no way out")
	check(panes.all(func(to): return Bodies.ray(building, eye, to, 5)))


func test_a_town_names_the_building_whether_it_is_closed_entered_or_frozen():
	var terrain := Towns.village()
	var house: Dictionary = terrain.get_settlement_buildings(Towns.HOME)[3]
	var camera := Camera3D.new()
	add_child(camera)
	var streamer := Terrains.stream(terrain, 64.0)
	add_child(terrain)
	for distance in [30.0, 0.0, 1.0]:
		camera.position = house.entrances[0] + house.facing * distance
		if distance == 1.0:
			terrain.freeze_settlement(Towns.HOME)
		await wait_until(streamer.is_idle, 60.0)
		await physics_frames(2)
		var hit := terrain.describe_hit(Terrains.ray_down(terrain, house.position))
		check_eq([hit.kind, hit.building, hit.has("node")], [&"roof", house.id, distance == 1.0])


func _build(world: Node3D):
	add_child(world)
	world.generate_now()
	await physics_frames(2)
