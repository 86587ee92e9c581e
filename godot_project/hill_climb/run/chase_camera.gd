extends Camera2D
## Looks ahead of its target, and pulls back as that speeds up or flies high.

const NEAR_ZOOM := 1.0
const FAR_ZOOM := 0.68
const FAST := 1100.0

@export var track: TrackGenerator2D

var target: RigidBody2D

var _lead := Vector2(180.0, -70.0)


func _physics_process(delta: float) -> void:
	var at := target.global_position
	var pace := clampf(target.linear_velocity.x / FAST, -1.0, 1.0)
	var altitude := -at.y - track.get_height(at.x)
	var wanted_zoom := lerpf(NEAR_ZOOM, FAR_ZOOM, minf(maxf(absf(pace), altitude / 500.0), 1.0))
	zoom = zoom.lerp(Vector2.ONE * wanted_zoom, 0.9 * delta)

	# Leaning towards the ground ahead keeps both the next hill and the landing in view.
	var ahead := 180.0 + 300.0 * pace
	var drop := -track.get_height(at.x + ahead) - at.y
	_lead = _lead.lerp(Vector2(ahead, clampf(0.5 * drop - 100.0, -220.0, 240.0)), 2.5 * delta)
	position = at + _lead
