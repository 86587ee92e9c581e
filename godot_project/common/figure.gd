extends Node3D
## Swings a figure's arms and legs in step with its pace.

## In metres, for a step with each foot.
const STRIDE := 1.9
const MAX_SWING := 0.62
const BOUNCE := 0.035

## In metres a second.
var pace := 0.0

var _phase := 0.0
var _swing := 0.0


func _process(delta: float) -> void:
	_phase = fmod(_phase + TAU * pace * delta / STRIDE, TAU)
	_swing = move_toward(_swing, minf(pace * 0.25, MAX_SWING), 3.0 * delta)
	var angle := _swing * sin(_phase)
	($LeftLeg as Node3D).rotation.x = angle
	($RightLeg as Node3D).rotation.x = -angle
	($LeftArm as Node3D).rotation.x = -angle
	($RightArm as Node3D).rotation.x = angle
	position.y = -BOUNCE * absf(angle) / MAX_SWING
