extends StaticBody3D
## A tree that takes a few strokes, and then falls. The terrain gives it its model and its shape.

const Pack := preload("../pack.gd")

const STROKES := 3
const LOGS := 2
const SHAKE := 0.015
const FALL_SECONDS := 2.4
const LYING_SECONDS := 8.0

var _motion: Tween

@onready var _world: TerrainGenerator = get_meta(&"object_world")
@onready var _id: int = get_meta(&"object_id")
@onready var _upright := basis


func describe() -> String:
	return "chop the tree"


## Any player's strokes count, and it falls away from whoever made the last.
func use(pack: Pack) -> void:
	var strokes: int = _world.get_object_state(_id).get("strokes", 0) + 1
	var away := global_position - get_viewport().get_camera_3d().global_position
	_world.set_object_state(_id, {"strokes": strokes, "away": away})
	if strokes >= STROKES and _world.remove_object(_id) == OK:
		pack.logs += LOGS


func _object_state_changed(_state: Dictionary) -> void:
	_start_motion().tween_method(_lean, SHAKE, 0.0, 0.6).set_trans(Tween.TRANS_ELASTIC)


func _object_removed() -> void:
	collision_layer = 0
	var fall := _start_motion()
	fall.tween_method(_lean, 0.0, deg_to_rad(86.0), FALL_SECONDS).set_ease(Tween.EASE_IN)
	fall.tween_property(self, "position:y", position.y - 4.0, 3.0).set_delay(LYING_SECONDS)
	fall.tween_callback(queue_free)


func _start_motion() -> Tween:
	if _motion != null:
		_motion.kill()
	_motion = create_tween().set_trans(Tween.TRANS_CUBIC).set_ease(Tween.EASE_OUT)
	return _motion


func _lean(angle: float) -> void:
	var away: Variant = _world.get_object_state(_id).get("away")
	var axis := Vector3.UP.cross(away if away is Vector3 else Vector3.BACK).normalized()
	if axis.is_normalized():
		basis = _upright.rotated(axis, angle)
