extends OmniLight3D
## Lights itself where the day does not reach.

const ENERGY := 2.6
const FADE_SPEED := 4.0

## From [method TerrainGenerator.get_daylight].
var daylight := 1.0


func _process(delta: float) -> void:
	var wanted := ENERGY * smoothstep(0.6, 0.1, daylight)
	light_energy = move_toward(light_energy, wanted, FADE_SPEED * delta)
	visible = light_energy > 0.0
