extends RefCounted
## Prints a world's heights for xtask to compare.

const COORDINATES: Array[float] = [3.0, 21.5, 40.25, 60.0]


static func report(world: Node) -> void:
	var parts := PackedStringArray()
	for terrain: TerrainGenerator in world.get_children():
		var heights := _sample(terrain)
		if heights.count(heights[0]) == heights.size():
			push_error("%s is flat, so equal heights would prove nothing" % terrain.name)
		var bits := heights.to_byte_array().hex_encode()
		parts.append("%s: first %.3f, all %s" % [terrain.name, heights[0], bits.md5_text()])
	print("@@ heights ", "; ".join(parts))


static func _sample(terrain: TerrainGenerator) -> PackedFloat64Array:
	var heights := PackedFloat64Array()
	for z in COORDINATES:
		for x in COORDINATES:
			heights.append(terrain.get_height(x, z))
	return heights
