extends RefCounted
## The demos, by their names on the command line.
##
## Each one's picture is `pictures/NAME.webp`, a picture of its world at 640 × 360.

const MAIN_MENU := "res://menu/main_menu.tscn"

const ALL: Dictionary[String, Dictionary] = {
	"landscape":
	{
		"scene": "res://landscape/landscape.tscn",
		"generator": &"TerrainGenerator",
		"title": "Landscape",
		"description": "Roam endless land, and tune it.",
	},
	"caves":
	{
		"scene": "res://landscape/caves.tscn",
		"generator": &"TerrainGenerator",
		"title": "Caves",
		"description": "Mine ore, and dig your way out.",
	},
	"town":
	{
		"scene": "res://town/town.tscn",
		"generator": &"TerrainGenerator",
		"title": "Town",
		"description": "Follow a guide into a house.",
	},
	"camp":
	{
		"scene": "res://camp/camp.tscn",
		"generator": &"TerrainGenerator",
		"title": "Camp",
		"description": "Fell trees and loot with a friend.",
	},
	"valley":
	{
		"scene": "res://valley/valley.tscn",
		"generator": &"TerrainGenerator",
		"title": "Placed by hand",
		"description": "Climb a winding road to a hut.",
	},
	"voxel":
	{
		"scene": "res://voxel/voxel.tscn",
		"generator": &"VoxelWorld",
		"title": "Block worlds",
		"description": "Design, dig, build and save.",
	},
	"building":
	{
		"scene": "res://building/building.tscn",
		"generator": &"BuildingGenerator",
		"title": "Building",
		"description": "Shape it, and walk inside.",
	},
	"district":
	{
		"scene": "res://district/district.tscn",
		"generator": &"BuildingDistrict",
		"title": "District",
		"description": "Drop in a map of real streets.",
	},
	"dungeon":
	{
		"scene": "res://dungeon/dungeon.tscn",
		"generator": &"DungeonGenerator",
		"title": "Dungeon",
		"description": "Find the keys, and the throne.",
	},
	"hill_climb":
	{
		"scene": "res://hill_climb/hill_climb.tscn",
		"generator": &"TrackGenerator2D",
		"title": "Hill climb",
		"description": "Drive until the fuel is gone.",
	},
}


static func picture_of(demo: String) -> Texture2D:
	return load("res://menu/pictures/%s.webp" % demo)


static func presets_of(demo: String) -> Array:
	var generator: Node = ClassDB.instantiate(ALL[demo].generator)
	var presets: Array = generator.call(&"get_preset_names")
	generator.free()
	return presets
