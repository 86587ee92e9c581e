## What the camp demo adds to a preset.

const CHEST := preload("things/chest.tscn")
const FIRE := preload("things/fire.tscn")
const SITE := preload("things/site.tscn")
const TREE := preload("things/tree.tscn")

const TREES: Array[int] = [
	TerrainScatterRule.MODEL_CONIFER,
	TerrainScatterRule.MODEL_BROADLEAF,
	TerrainScatterRule.MODEL_PALM,
]


static func apply(terrain: TerrainGenerator) -> void:
	terrain.spawns = [_camps(), _fires()]
	terrain.room_spawns = [_strongboxes()]
	var plants: Array = terrain.vegetation.duplicate()
	for biome: TerrainBiome in terrain.biomes:
		plants.append_array(biome.vegetation)
	for rule: TerrainScatterRule in plants:
		if rule.model in TREES:
			rule.live_scene = TREE
			rule.live_distance = 20.0


static func _camps() -> TerrainSpawnRule:
	var rule := TerrainSpawnRule.new()
	rule.name = "camp"
	rule.scene = SITE
	rule.spacing = 260.0
	rule.radius = 8.5
	rule.site_enabled = true
	rule.site_paving = TerrainSpawnRule.PAVING_TRACK
	rule.max_slope = 14.0
	rule.min_town_distance = 30.0
	rule.max_town_distance = 110.0
	rule.visible_from_afar = true
	return rule


static func _fires() -> TerrainSpawnRule:
	var rule := TerrainSpawnRule.new()
	rule.name = "fire"
	rule.scene = FIRE
	rule.for_placing = true
	rule.visible_from_afar = true
	rule.view_distance = 300.0
	return rule


static func _strongboxes() -> BuildingSpawnRule:
	var rule := BuildingSpawnRule.new()
	rule.name = "strongbox"
	rule.scene = CHEST
	rule.room_types = ["bedroom"]
	rule.stands = BuildingSpawnRule.STANDS_AT_WALL
	rule.radius = 0.5
	rule.chance = 0.5
	return rule
