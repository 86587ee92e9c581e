## Small worlds that the voxel tests share.

static func world(preset := "flat", size := Vector3i(48, 128, 48)) -> VoxelWorld:
	var made := VoxelWorld.new()
	made.apply_preset(preset)
	made.size = size
	return made


## The air block that rests on the ground.
static func surface(made: VoxelWorld, x: int, z: int) -> Vector3i:
	var hit := made.raycast(made.block_to_local(Vector3i(x, 127, z)), Vector3.DOWN, 400)
	return hit.position + Vector3i.UP


static func stream(made: VoxelWorld, view_distance := 40.0) -> Node3D:
	var streamer := ChunkStreamer.new()
	streamer.view_distance = view_distance
	made.add_child(streamer)
	var viewer := Node3D.new()
	made.add_child(viewer)
	streamer.add_viewer(viewer)
	viewer.position = made.get_spawn_point()
	return viewer


## The area of all faces that are drawn.
static func drawn_area(made: VoxelWorld) -> float:
	var area := 0.0
	for chunk in made.find_children("*", "MeshInstance3D", true, false):
		var corners: PackedVector3Array = chunk.mesh.get_faces()
		for first in range(0, corners.size(), 3):
			var normal := (corners[first + 1] - corners[first]).cross(
				corners[first + 2] - corners[first]
			)
			area += normal.length() / 2.0
	return area


## The blocks and the light of `overworld` on level ground, whose top block is at height 31.
static func yard(size := Vector3i(64, 96, 64)) -> VoxelWorld:
	var made := world("flat", size)
	var rich := world("overworld")
	made.blocks = rich.blocks
	made.sky_light_enabled = true
	rich.free()
	return made


static func type_of(made: VoxelWorld, block_name: String) -> VoxelWorldBlock:
	return made.blocks.filter(func(block): return block.name == block_name)[0]


static func mesh_ids(made: VoxelWorld) -> Array:
	var chunks := made.find_children("*", "MeshInstance3D", true, false)
	return chunks.map(func(chunk): return chunk.mesh.get_instance_id())
