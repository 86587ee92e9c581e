## A small world of each kind, with a seed that is not the default.

const Terrains := preload("../terrain/fixtures.gd")
const Voxels := preload("../voxel/fixtures.gd")
const SEED := 3


static func terrain() -> TerrainGenerator:
	return _seeded(Terrains.bare(Vector2i(32, 32)))


static func blocks() -> VoxelWorld:
	return _seeded(Voxels.world("flat", Vector3i(16, 128, 16)))


static func building() -> BuildingGenerator:
	var made := BuildingGenerator.new()
	made.apply_preset("cottage")
	return _seeded(made)


static func track() -> TrackGenerator2D:
	var made := TrackGenerator2D.new()
	made.length = 2000
	return _seeded(made)


static func all() -> Array[Node]:
	return [terrain(), blocks(), building(), track()]


static func write(path: String, bytes: PackedByteArray) -> void:
	FileAccess.open(path, FileAccess.WRITE).store_buffer(bytes)


static func _seeded(generator: Node) -> Node:
	generator.seed = SEED
	return generator
