extends "res://tests/harness/test_case.gd"
## A game may free, hide or move any node of ours that it can reach.

const Terrains := preload("../terrain/fixtures.gd")
const Tracks := preload("../track/fixtures.gd")
const Villages := preload("../settlement/fixtures.gd")
const Voxels := preload("../voxel/fixtures.gd")
const KINDS := ["terrain", "village", "blocks", "building", "track"]


func test_whatever_is_freed_is_built_again_by_the_next_change():
	for kind in KINDS:
		var generator := _built(kind)
		for type in _census(generator):
			for node in _parts(generator, type):
				if is_instance_valid(node):
					node.free()
			await frames(2)
			await _check_recovers(generator, "%s without its %s" % [kind, type])
		generator.free()


func test_whatever_is_hidden_or_taken_away_does_not_stop_the_generator():
	for kind in KINDS:
		var generator := _built(kind)
		for node in _parts(generator):
			if node.has_method("hide"):
				node.hide()
		await frames(2)
		for node in _parts(generator):
			node.reparent(self)
		await frames(2)
		await _check_recovers(generator, kind)
		generator.free()


func test_streaming_goes_on_after_a_bullet_frees_the_ground():
	var terrain := Terrains.meadow(Vector2i(64, 64))
	add_child(terrain)
	var streamer := Terrains.stream(terrain, 100)
	var viewer := Node3D.new()
	add_child(viewer)
	streamer.add_viewer(viewer)
	for x in [0, 2000, 0]:
		viewer.position = Vector3(x + 5, 5, 5)
		await frames(2)
		await wait_until(streamer.is_ready_at.bind(viewer.position), 30)
		await physics_frames(2)
		var hit := Terrains.ray_down(terrain, viewer.position)
		if check(not hit.is_empty(), "no ground at %d" % x):
			hit.collider.queue_free()


func test_removing_the_streamer_while_a_setting_is_refused_leaves_a_bounded_world():
	var track := Tracks.endless()
	var world := Voxels.world()
	Voxels.stream(world, 16)
	Tracks.camera(self)
	for generator in [track, world]:
		add_child(generator)
		generator.generate_now()
	expect_error("must")
	track.length = -5
	world.block_size = -1
	await frames(2)
	for generator in [track, world]:
		generator.find_children("*", "ChunkStreamer", false, false)[0].free()
		await frames(2)
		generator.generate_now()
		check(_parts(generator).size() in range(1, 400), str(_parts(generator).size()))


func _built(kind: String) -> Node:
	var generator: Node
	match kind:
		"terrain":
			generator = Terrains.bare(Vector2i(64, 64))
			generator.sea_enabled = true
			generator.vegetation = [TerrainScatterRule.new()]
			generator.details = [TerrainDetailRule.new()]
			generator.vegetation[0].clumping = 0.0
		"village":
			generator = Villages.village()
		"blocks":
			generator = Voxels.world("flat", Vector3i(32, 128, 32))
		"building":
			generator = BuildingGenerator.new()
			generator.apply_preset("cottage")
		"track":
			generator = TrackGenerator2D.new()
	if "navigation_enabled" in generator and kind != "village":
		generator.navigation_enabled = true
	add_child(generator)
	generator.generate_now()
	generator.set_meta("census", _census(generator))
	return generator


func _check_recovers(generator: Node, message: String):
	for step in [1, -1]:
		generator.seed += step
		generator.generate_now()
	await frames(2)
	for type in generator.get_meta("census"):
		check(not _parts(generator, type).is_empty(), "%s has no %s" % [message, type])


func _parts(generator: Node, type := "Node") -> Array:
	return generator.find_children("*", type, true, false)


func _census(generator: Node) -> Array:
	var types := {}
	for node in _parts(generator):
		types[node.get_class()] = true
	return types.keys()
