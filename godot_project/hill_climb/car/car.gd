extends Node2D
## A car on two sprung, driven wheels. Its bodies move; this node stays where it was put.

signal crashed

const Wheel := preload("wheel.gd")

## For each wheel, from a standstill in full gravity. It fades to nothing at the top spin, which
## is in radians a second.
const ENGINE_TORQUE := 112_000.0
const TOP_SPIN := 58.0
const REVERSE_SPIN := 22.0
## The share of that torque that lifts the nose. All of it would be true to life, and unforgiving.
const REARING := 0.6
## How the pedals tilt the car in the air: radians a second squared, and the fastest turn.
const TILT_ACCELERATION := 6.5
const TOP_TILT_SPEED := 6.0

## From -1, the brake and then reverse, to 1, full gas.
var throttle := 0.0
var has_fuel := true

var _last_velocity := Vector2.ZERO

@onready var chassis: RigidBody2D = $Chassis
@onready var wheels: Array[Wheel] = [$RearWheel, $FrontWheel]
@onready var lamp: PointLight2D = $Chassis/Lamp
@onready var _head: Area2D = $Chassis/Head
@onready var _exhaust: CPUParticles2D = $Chassis/Exhaust


func _ready() -> void:
	_head.body_entered.connect(crashed.emit.unbind(1))


func _physics_process(delta: float) -> void:
	if wheels.any(Wheel.touches_ground):
		for wheel: Wheel in wheels:
			_drive(wheel)
	elif chassis.angular_velocity * -throttle < TOP_TILT_SPEED:
		chassis.angular_velocity -= throttle * TILT_ACCELERATION * delta
	_exhaust.emitting = has_fuel and throttle > 0.0
	_nod(delta)


func is_airborne() -> bool:
	return chassis.get_contact_count() == 0 and not wheels.any(Wheel.touches_ground)


func set_world(gravity: float, grip: float, dust_color: Color) -> void:
	chassis.gravity_scale = gravity
	for wheel: Wheel in wheels:
		wheel.gravity_scale = gravity
		wheel.physics_material_override.friction = grip
		wheel.dust.color = dust_color


func _drive(wheel: Wheel) -> void:
	var spin := wheel.angular_velocity * signf(throttle)
	if spin > 0.0 and not has_fuel:
		return
	var top := TOP_SPIN if throttle > 0.0 else REVERSE_SPIN
	var torque := throttle * ENGINE_TORQUE * chassis.gravity_scale
	torque *= clampf(1.0 - spin / top, 0.0, 1.0)
	wheel.apply_torque(torque)
	chassis.apply_torque(-torque * REARING)


## The driver's head lags behind the car.
func _nod(delta: float) -> void:
	var push := (chassis.linear_velocity - _last_velocity).dot(chassis.global_transform.x) / delta
	_last_velocity = chassis.linear_velocity
	_head.rotation = lerpf(_head.rotation, clampf(-push / 2000.0, -0.5, 0.5), 10.0 * delta)
