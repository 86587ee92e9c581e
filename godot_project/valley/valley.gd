extends "res://landscape/landscape.gd"
## The landscape demo, with a mountain, a town and a road that were put there by hand.

const Design := preload("design.gd")


func _ready() -> void:
	super()
	Design.apply(terrain)
	_look_for_a_start()


## At the foot of the road, looking up it.
func _look_for_a_start() -> void:
	overlay.loading_screen.show()
	_footing.suspend()
	var road := terrain.get_node_or_null(^"TerrainRoad") as TerrainRoad
	if road != null:
		var route := road.get_route()
		_start_at(Transform3D(Basis.looking_at(route[-1] - route[0]), route[0]))
