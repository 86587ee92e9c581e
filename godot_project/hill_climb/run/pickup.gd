extends Area2D
## A coin or a can of fuel. The track notices that it was freed, and never places it again.

@export var is_fuel := false

var _is_collected := false


func _ready() -> void:
	body_entered.connect(_collect.unbind(1))


func _collect() -> void:
	# The chassis and a wheel may arrive in the same step.
	if _is_collected:
		return
	_is_collected = true
	get_tree().call_group(&"run", &"refuel" if is_fuel else &"add_coins", 1)
	var tween := create_tween().set_parallel()
	tween.tween_property(self, ^"position:y", position.y - 110.0, 0.3)
	tween.tween_property(self, ^"modulate:a", 0.0, 0.3)
	tween.chain().tween_callback(queue_free)
