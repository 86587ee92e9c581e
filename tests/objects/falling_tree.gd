extends RigidBody3D
## Stands until it is removed, and then topples.

func _init():
	freeze = true


func _object_removed():
	freeze = false
	angular_velocity = Vector3.RIGHT
