## A small village on level ground.

const Terrains := preload("../terrain/fixtures.gd")
const HOME := Vector2i.ZERO


## Without a streamer, the world holds all of the village.
static func village() -> TerrainGenerator:
	var terrain := Terrains.bare(Vector2i(512, 512))
	terrain.layers = [Terrains.flat(5)]
	var style := TerrainBuildingStyle.new()
	style.design_count = 2
	style.min_floors = 2
	var settings := TerrainSettlementSettings.new()
	settings.spacing = 420
	settings.min_radius = 60
	settings.max_radius = 60
	settings.styles = [style]
	terrain.settlement_settings = settings
	return terrain


static func home_of(terrain: TerrainGenerator) -> Dictionary:
	return terrain.get_settlements(Rect2(120, 120, 400, 400))[0]
