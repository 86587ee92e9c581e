extends StaticBody3D
## A chest that stays looted. It is an object of its own in a house, and a part of one at a camp.

const Pack := preload("../pack.gd")

const OPEN_ANGLE := deg_to_rad(-105.0)
const SWING_SECONDS := 0.5

var is_looted := false

@onready var _object: Node = self if has_meta(&"object_id") else owner
@onready var _world: TerrainGenerator = _object.get_meta(&"object_world")
@onready var _id: int = _object.get_meta(&"object_id")
@onready var _lid: Node3D = $Lid
@onready var _coins: Node3D = $Coins


func _ready() -> void:
	is_looted = _world.get_object_state(_id).get("looted", false)
	_lid.rotation.x = OPEN_ANGLE if is_looted else 0.0
	_coins.visible = not is_looted
	_world.object_state_changed.connect(_on_state_changed)


func describe() -> String:
	return "" if is_looted else "loot the chest"


func use(pack: Pack) -> void:
	if not is_looted and _world.set_object_state(_id, {"looted": true}) == OK:
		pack.coins += 5 + posmod(_id, 20)


func _on_state_changed(_node: Node3D, id: int) -> void:
	if id == _id:
		is_looted = _world.get_object_state(_id).get("looted", false)
		var swing := create_tween().set_trans(Tween.TRANS_QUAD)
		swing.tween_property(_lid, "rotation:x", OPEN_ANGLE if is_looted else 0.0, SWING_SECONDS)
		swing.tween_callback(_coins.set_visible.bind(not is_looted))
