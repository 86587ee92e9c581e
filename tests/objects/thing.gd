extends Node3D
## A user's object, which notes all that it is told.

var state_when_ready := {}
var ground_when_ready := {}
var states := []


func _ready():
	state_when_ready = get_meta(&"object_world").get_object_state(get_meta(&"object_id"))
	var query := PhysicsRayQueryParameters3D.create(
		global_position + Vector3.UP * 0.5, global_position + Vector3.DOWN * 0.5
	)
	ground_when_ready = get_world_3d().direct_space_state.intersect_ray(query)


func _object_state_changed(state: Dictionary):
	states.append(state)
