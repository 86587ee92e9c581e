extends RigidBody2D
## A wheel and its spring. A GrooveJoint2D keeps it in line under the chassis.

const RADIUS := 26.0
const STIFFNESS := 225.0
const DAMPING := 18.0
## How far below its mount the wheel hangs with no load.
const REST_LENGTH := 44.0

## Where the spring meets the chassis. It is as long as its texture at a scale of 1.
@export var spring: Sprite2D

@onready var dust: CPUParticles2D = $Dust
@onready var _chassis: RigidBody2D = spring.get_parent()


static func touches_ground(wheel: RigidBody2D) -> bool:
	return wheel.get_contact_count() > 0


func _physics_process(_delta: float) -> void:
	var down := _chassis.global_transform.y
	var length := (global_position - spring.global_position).dot(down)
	var arm := global_position - _chassis.to_global(_chassis.center_of_mass)
	var chassis_velocity := _chassis.linear_velocity - arm.orthogonal() * _chassis.angular_velocity
	var speed := (linear_velocity - chassis_velocity).dot(down)
	var force := down * (STIFFNESS * (REST_LENGTH - length) - DAMPING * speed)
	apply_central_force(force)
	_chassis.apply_force(-force, global_position - _chassis.global_position)

	spring.scale.x = length / spring.texture.get_width()
	dust.global_position = global_position + down * RADIUS
	dust.emitting = touches_ground(self) and absf(angular_velocity) > 12.0
