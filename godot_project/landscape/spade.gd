extends Node
## Lets the player dig and heap earth where they look, for as long as they hold a key.

const Player := preload("res://common/player/player.gd")

const REACH := 7.0
const DIG_RADIUS := 2.1
const HEAP_RADIUS := 1.3
const SECONDS_PER_BLOW := 0.2
## Of what is dug, these are worth counting.
const ORES: Array[StringName] = [&"coal", &"copper", &"gold"]

@export var terrain: TerrainGenerator
@export var player: Player

## Cubic metres, by name.
var ores: Dictionary[StringName, float] = {}

var _held := &""
var _rest := 0.0
## A heap would block the bridge that is being laid.
var _is_bridging := false


func _unhandled_input(event: InputEvent) -> void:
	for action: StringName in [&"dig", &"fill"]:
		if event.is_action_pressed(action):
			_held = action
			_rest = 0.0
			_is_bridging = false
			_physics_process(0.0)


func _physics_process(delta: float) -> void:
	if _held.is_empty():
		return
	_rest -= delta
	if _rest <= 0.0:
		_rest = SECONDS_PER_BLOW
		call(_held)
	if not Input.is_action_pressed(_held):
		_held = &""


func dig() -> void:
	var hit := _look()
	if hit.is_empty():
		return
	# A sphere round the hit itself would leave a floor of craters.
	var middle: Vector3 = hit.point + hit.normal * DIG_RADIUS * 0.35
	var taken := terrain.dig(middle, DIG_RADIUS)
	for ore: StringName in ORES:
		if taken.has(ore):
			ores[ore] = ores.get(ore, 0.0) + taken[ore]


## Where there is no ground at the height of the feet, it lays a bridge at that height.
func fill() -> void:
	var hit := _look()
	var ahead := player.global_position + player.get_heading() * 2.0 * HEAP_RADIUS
	if player.is_on_floor() and terrain.get_floor_height(ahead + Vector3.UP) < ahead.y - 1.0:
		var depth := Vector3.DOWN * HEAP_RADIUS
		var under := Vector3(player.position.x, _floor_height(), player.position.z) + depth
		terrain.fill_capsule(under, under + ahead - player.global_position, HEAP_RADIUS)
		_is_bridging = true
	elif not _is_bridging and hit.get("distance", 0.0) > 1.5 * HEAP_RADIUS:
		terrain.fill(hit.point - hit.normal * HEAP_RADIUS * 0.4, HEAP_RADIUS)


func describe_ores() -> String:
	var parts := PackedStringArray()
	for ore: StringName in ores:
		parts.append("%.1f m³ of %s" % [ores[ore], ore])
	return ", ".join(parts)


func _look() -> Dictionary:
	var eye := player.camera.global_transform
	return terrain.raycast(eye.origin, -eye.basis.z, REACH)


func _floor_height() -> float:
	return terrain.get_floor_height(player.global_position + Vector3.UP * 0.3)
