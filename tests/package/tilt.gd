extends TerrainScriptLayer

@export var tilt := 0.0


func _generate(origin: Vector2, step: float, size: Vector2i, heights: PackedFloat32Array):
	for index in heights.size():
		heights[index] += (origin.x + index % size.x * step) * tilt
	return heights
