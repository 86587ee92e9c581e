extends Node
## Watches a car's jumps, and rewards those that it lands.

signal landed(title: String, coins: int)

const Car := preload("../car/car.gd")

const MIN_AIR_SECONDS := 0.8
const COINS_PER_SECOND := 5
const COINS_PER_FLIP := 50
## A jump counts once the car has been down for this long.
const LANDING_SECONDS := 0.25

@export var car: Car

var _air_seconds := 0.0
var _ground_seconds := 0.0
var _turn := 0.0


func _physics_process(delta: float) -> void:
	if car.is_airborne():
		_air_seconds += delta
		_turn += car.chassis.angular_velocity * delta
		_ground_seconds = 0.0
		return
	_ground_seconds += delta
	if _ground_seconds >= LANDING_SECONDS:
		_reward()
	# A touch ends a short hop at once, so that a bumpy stretch is not one long jump.
	if _ground_seconds >= LANDING_SECONDS or _air_seconds < MIN_AIR_SECONDS:
		_air_seconds = 0.0
		_turn = 0.0


func _reward() -> void:
	# The slopes of the take-off and the landing supply the rest of a full turn.
	var flips := int(absf(_turn) / TAU + 0.3)
	var coins := int(_air_seconds * COINS_PER_SECOND) + flips * COINS_PER_FLIP
	if flips > 0:
		var title := "Backflip" if _turn < 0.0 else "Front flip"
		landed.emit(title if flips == 1 else "%s ×%d" % [title, flips], coins)
	elif _air_seconds >= MIN_AIR_SECONDS:
		landed.emit("Air time %.1f s" % _air_seconds, coins)
