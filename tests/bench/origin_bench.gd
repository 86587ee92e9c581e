extends SceneTree
## The main thread's time for a shift of the origin, 1,000 km out.

const Bodies := preload("../physics/bodies.gd")
const Measure := preload("measure.gd")

const FAR := Vector3(1e6, 0, -1e6)
const SHIFTS := 40

var _tick_start := 0.0


func _initialize():
	await process_frame
	Measure.header(["A shift", "Nodes", "Its call: median, p99, worst", "Its tick", "Other ticks"])
	await _measure("`rolling_hills`, default distances", _terrain("rolling_hills"), 0)
	await _measure("`inhabited`, in a town", _terrain("inhabited"), 0)
	await _measure("The same, with 200 rigid bodies", _terrain("inhabited"), 200)
	await _measure("A block world", VoxelWorld.new(), 0)
	quit()


func _terrain(preset: String) -> TerrainGenerator:
	var terrain := TerrainGenerator.new()
	terrain.apply_preset(preset)
	return terrain


func _measure(title: String, world: Node3D, body_count: int):
	var scene := Node3D.new()
	var camera := Camera3D.new()
	var origin := WorldloomOrigin.new()
	origin.automatic = false
	world.add_child(ChunkStreamer.new())
	[world, camera, origin].map(scene.add_child)
	root.add_child(scene)
	origin.teleport(camera, _place_in(world) + Vector3.UP * 2)
	world.generate_now()
	for index in body_count:
		var spot := Vector3(index % 15 - 7, 0, index / 15 - 7)
		Bodies.rigid(scene, Bodies.cube(0.5), camera.position + spot)
	await create_timer(4.0).timeout
	var calls := []
	var ticks := [[], []]
	for turn in 4 * SHIFTS:
		await physics_frame
		var start := Measure.seconds()
		if turn % 4 == 0:
			# Five shifts east and five back, so that the anchor of the chunks has to move too.
			origin.shift_to(origin.get_offset() + Vector3i(1024 - turn / 20 % 2 * 2048, 0, 0))
			calls.append((Measure.seconds() - start) * 1e3)
		# By then the engine has passed on the new transforms, and has stepped its physics.
		await process_frame
		ticks[signi(turn % 4)].append((Measure.seconds() - start) * 1e3)
	var nodes := scene.find_children("*", "", true, false).size()
	Measure.row([title, nodes] + [calls, ticks[0], ticks[1]].map(Measure.spread))
	scene.free()


func _place_in(world: Node3D) -> Vector3:
	if world is VoxelWorld:
		return world.get_spawn_point(Vector2(FAR.x, FAR.z))
	var town: Vector3 = world.find_nearest("town", FAR)
	return town if town.is_finite() else FAR + Vector3.UP * world.get_height(FAR.x, FAR.z)
