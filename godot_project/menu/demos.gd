extends RefCounted
## Each demo's name on the command line, and its scene, title and description.

const ALL: Dictionary[String, Array] = {
	"landscape": ["res://landscape/landscape.tscn", "Landscape", "Walk or fly over endless land."],
	"voxel": ["res://voxel/voxel.tscn", "Block worlds", "Design a world, dig, build and save it."],
	"building": ["res://building/building.tscn", "Building", "Walk from the street to any room."],
	"hill_climb":
	["res://hill_climb/hill_climb.tscn", "Hill climb", "Drive until the fuel is gone."],
}
