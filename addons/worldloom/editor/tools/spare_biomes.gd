@tool
extends RefCounted
## The built-in biomes, which the brush offers to a terrain that lacks them.

const History := preload("../history.gd")
const Ui := preload("../ui.gd")

const PRESET := "continent"


static func names() -> PackedStringArray:
	return PackedStringArray(_all().map(func(biome: TerrainBiome) -> String: return biome.name))


## Adds one as an undo step, unless the terrain has a biome of that name. Returns whether it now
## has one.
static func provide(terrain: TerrainGenerator, name: String) -> bool:
	if name in terrain.get_biome_names():
		return true
	var before := History.settings_of(terrain)
	var biome: TerrainBiome = _all()[names().find(name)]
	biome.painted_only = true
	biome.layers = []
	terrain.biomes = terrain.biomes + [biome]
	var problem := terrain.get_settings_problem()
	if problem.is_empty():
		History.record_since("Add the %s biome" % name, terrain, before)
	else:
		terrain.biomes = before.biomes
		Ui.warn("%s: %s" % [terrain.name, problem])
	return problem.is_empty()


static func _all() -> Array:
	var sample := TerrainGenerator.new()
	sample.apply_preset(PRESET)
	var biomes: Array = sample.biomes
	sample.free()
	return biomes
