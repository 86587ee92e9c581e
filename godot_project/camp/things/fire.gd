extends Node3D
## Makes a fire flicker.

var _time := randf() * 100.0

@onready var _flames: Node3D = $Flames
@onready var _light: OmniLight3D = $Light


func _process(delta: float) -> void:
	_time += delta
	var flicker := 0.1 * sin(_time * 11.0) + 0.07 * sin(_time * 17.3)
	_flames.scale = Vector3(1.0 - flicker / 2.0, 1.0 + flicker, 1.0 - flicker / 2.0)
	_flames.rotation.y = _time * 0.8
	_light.light_energy = 1.2 * (1.0 + flicker)
