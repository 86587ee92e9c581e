## The bodies and rays that the tests of physics share.

static func rigid(parent: Node, shape: Shape3D, at: Vector3) -> RigidBody3D:
	var body := RigidBody3D.new()
	var holder := CollisionShape3D.new()
	holder.shape = shape
	body.add_child(holder)
	body.position = at
	parent.add_child(body)
	return body


static func cube(side: float) -> BoxShape3D:
	var shape := BoxShape3D.new()
	shape.size = Vector3.ONE * side
	return shape


## A box, a ball and a capsule, each 0.5 m high.
static func shapes() -> Array:
	var ball := SphereShape3D.new()
	ball.radius = 0.25
	var capsule := CapsuleShape3D.new()
	capsule.radius = 0.2
	capsule.height = 0.5
	return [cube(0.5), ball, capsule]


static func ray(world: Node3D, from: Vector3, to: Vector3, mask := 0xFFFFFFFF) -> Dictionary:
	var query := PhysicsRayQueryParameters3D.create(from, to, mask)
	return world.get_world_3d().direct_space_state.intersect_ray(query)


static func is_jolt() -> bool:
	return ProjectSettings.get_setting("physics/3d/physics_engine") == "Jolt Physics"
