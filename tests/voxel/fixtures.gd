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
