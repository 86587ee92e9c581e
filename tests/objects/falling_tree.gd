extends RigidBody3D
## Stands until it is removed, and then topples.


func _init():
	freeze = true
	# That of so thin a trunk would let it spin like a top.
	inertia = Vector3.ONE * 20.0


func _object_removed():
	freeze = false
	# Together they turn it about its foot.
	angular_velocity = Vector3.RIGHT * 0.5
	linear_velocity = Vector3.BACK * 4.0
