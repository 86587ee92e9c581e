extends SceneTree
## Our noise beside Godot's, both called from a script and both giving an image.

const Measure := preload("measure.gd")
const SIDE := 1024


func _initialize():
	print("%d² samples, 6 octaves, one thread, best of 5." % SIDE)
	Measure.header(["Noise", "`get_height_image`", "FastNoiseLite `get_image`", "Ours ÷ Godot's"])
	_compare("Perlin", TerrainNoiseLayer.KIND_PERLIN, FastNoiseLite.TYPE_PERLIN)
	_compare("Simplex", TerrainNoiseLayer.KIND_SIMPLEX, FastNoiseLite.TYPE_SIMPLEX)
	quit()


func _compare(label: String, kind: int, noise_type: int):
	var terrain := TerrainGenerator.new()
	terrain.layers = [TerrainNoiseLayer.new()]
	terrain.layers[0].kind = kind
	var peer := FastNoiseLite.new()
	peer.noise_type = noise_type
	peer.fractal_octaves = terrain.layers[0].octaves
	peer.frequency = 1.0 / terrain.layers[0].scale.x
	var contenders := [
		terrain.get_height_image.bind(Rect2i(0, 0, SIDE, SIDE)),
		peer.get_image.bind(SIDE, SIDE, false, false, false)
	]
	var best := [INF, INF]
	for turn in 10:
		var start := Measure.seconds()
		contenders[turn % 2].call()
		best[turn % 2] = minf(best[turn % 2], 1000.0 * (Measure.seconds() - start))
	Measure.row([label, "%.1f ms" % best[0], "%.1f ms" % best[1], "%.2f×" % (best[0] / best[1])])
	terrain.free()
