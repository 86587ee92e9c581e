extends CanvasLayer
## The sky, and ranges of hills that slide by more slowly the farther off they are.
##
## Each range is an endless track with no collision, which follows the part of it that is on screen.

const Level := preload("../levels/level.gd")

## For each range, from the farthest: its speed relative to the camera's, and its share of the way
## down the screen.
const SPEEDS: Array[float] = [0.04, 0.12, 0.3]
const HEIGHTS: Array[float] = [0.44, 0.58, 0.7]

@onready var _sky: ShaderMaterial = ($Sky as ColorRect).material
@onready var _ranges: Array[TrackGenerator2D] = [$Peaks, $Hills, $Woods]


func show_level(level: Level, track_seed: int) -> void:
	for uniform: StringName in [&"sky_color", &"horizon_color", &"sun_color", &"clouds", &"stars"]:
		_sky.set_shader_parameter(uniform, level.get(uniform))
	_ranges[0].scale.y = level.peak_height
	_ranges[2].placement_rules[0].scene = level.scenery[0]
	for index: int in _ranges.size():
		var color := level.peak_color.lerp(level.hill_color, index / 2.0)
		var paint: ShaderMaterial = _ranges[index].material
		paint.set_shader_parameter(&"color", color.lerp(level.horizon_color, 0.2))
		paint.set_shader_parameter(
			&"haze_color", color.lerp(level.horizon_color, 0.8 - index * 0.2)
		)
		paint.set_shader_parameter(&"horizon", HEIGHTS[index])
		_ranges[index].seed = track_seed ^ index
		_ranges[index].generate_now()


func scroll(camera_position: Vector2) -> void:
	var screen_height := get_viewport().get_visible_rect().size.y
	_sky.set_shader_parameter(&"scroll", camera_position.x * 0.00002)
	for index: int in _ranges.size():
		var shift := -camera_position * SPEEDS[index] * Vector2(1.0, 0.4)
		_ranges[index].position = shift + Vector2(0.0, screen_height * HEIGHTS[index])
