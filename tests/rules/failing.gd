extends SceneTree
## Generates a terrain whose script layer has an error, and prints a height.

const Terrains := preload("../terrain/fixtures.gd")


class Broken:
	extends TerrainScriptLayer

	func _generate(_origin: Vector2, _step: float, size: Vector2i, heights: PackedFloat32Array):
		heights[size.x * size.y] = 1.0
		return heights


func _initialize():
	await process_frame
	var terrain := Terrains.bare(Vector2i(512, 512))
	terrain.layers = [Terrains.flat(5), Broken.new()]
	root.add_child(terrain)
	terrain.generate_now()
	terrain.seed += 1
	terrain.generate_now()
	print("height %d" % terrain.get_height(9, 9))
	quit()
