extends RefCounted
## Finds and presses the button of a lift that the player looks at.

const Player := preload("player.gd")

const REACH := 2.0


static func is_aimed_at(player: Player) -> bool:
	var point := _aim(player)
	var is_there := func(lift: BuildingLift) -> bool: return lift.has_button_at(point)
	return player.get_tree().get_nodes_in_group(&"building_lifts").any(is_there)


static func press(player: Player) -> void:
	player.get_tree().call_group(&"building_lifts", &"press", _aim(player))


static func _aim(player: Player) -> Vector3:
	var eye := player.camera.global_transform
	var query := PhysicsRayQueryParameters3D.create(eye.origin, eye * (Vector3.FORWARD * REACH))
	query.exclude = [player.get_rid()]
	var hit := player.get_world_3d().direct_space_state.intersect_ray(query)
	return hit.get("position", eye.origin)
