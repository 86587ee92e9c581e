## Tracks and scenes for the tests.

## Not yet in the tree.
static func endless(preset := "") -> TrackGenerator2D:
	var track := TrackGenerator2D.new()
	if not preset.is_empty():
		track.apply_preset(preset)
	var streamer := ChunkStreamer.new()
	streamer.name = "Streamer"
	track.add_child(streamer)
	return track


## Puts a camera under `parent`, which makes it the viewer.
static func camera(parent: Node, x := 0.0) -> Camera2D:
	var made := Camera2D.new()
	made.position.x = x
	parent.add_child(made)
	return made


## A rule for empty nodes in the group "placed".
static func rule(spacing: float, root: Node = Node2D.new()) -> TrackPlacementRule:
	root.name = "Placed"
	root.add_to_group("placed", true)
	var made := TrackPlacementRule.new()
	made.scene = PackedScene.new()
	made.scene.pack(root)
	made.spacing = spacing
	root.free()
	return made


## The y at which a ray from above hits the ground, or NAN.
static func ground_y(track: Node2D, x: float) -> float:
	var ray := PhysicsRayQueryParameters2D.create(Vector2(x, -3000), Vector2(x, 3000))
	var hit := track.get_world_2d().direct_space_state.intersect_ray(ray)
	return hit.position.y if hit else NAN


## Makes time run `factor` times as fast, with physics steps of the usual length. 1 undoes it.
static func hurry(factor: int):
	Engine.time_scale = factor
	Engine.physics_ticks_per_second = 60 * factor
	Engine.max_physics_steps_per_frame = 8 if factor == 1 else 30
