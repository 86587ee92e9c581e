@tool
extends Node3D
## A sky, a sun and a haze that hides the edge of the world, alike in all three renderers.

const SUN_ENERGY := 1.7
## Compatibility draws a sun with shadows in a pass of its own, and adds that to the picture after
## gamma correction, which makes it far brighter and lets it shine through the haze. So there the
## sun is weak, and a fill light without shadows makes up the rest.
const COMPATIBILITY_SUN_SHARE := 0.16
const COMPATIBILITY_FILL_SHARE := 0.13
## The haze closes a little early, since the world ends in steps of whole chunks.
const HAZE_REACH := 0.98
## What is left of the light at night.
const NIGHT := 0.05

## While one is set, [member view_distance] follows it.
@export var streamer: ChunkStreamer
## Nothing beyond this can be seen.
@export_range(32.0, 8192.0, 1.0, "or_greater", "suffix:m") var view_distance := 4000.0:
	set(value):
		view_distance = value
		_update_haze()
## The sun's angle above the horizon.
@export_range(2.0, 90.0, 0.1, "degrees") var sun_elevation := 30.0:
	set(value):
		sun_elevation = value
		_update_sun()
## A camera with this yaw faces the sun: 0 is towards -z, and 90 towards -x.
@export_range(-360.0, 360.0, 0.1, "degrees") var sun_azimuth := 110.0:
	set(value):
		sun_azimuth = value
		_update_sun()
## The colour of the haze, and of the sky at and below the horizon.
@export_color_no_alpha var haze_color := Color(0.66, 0.78, 0.92):
	set(value):
		haze_color = value
		_update_haze()
## Dims the sun, the sky and the haze, from night at 0 to day at 1.
@export_range(0.0, 1.0, 0.01) var daylight := 1.0:
	set(value):
		daylight = value
		_update_sun()

var _share := 1.0

@onready var _sun: DirectionalLight3D = $Sun
@onready var _fill: DirectionalLight3D = $Sun/CompatibilityFill
@onready var _environment: Environment = ($Air as WorldEnvironment).environment


func _ready() -> void:
	_update_sun()
	_update_haze()


func _process(_delta: float) -> void:
	if not is_instance_valid(streamer):
		return
	var reach := reach_of(streamer.get_parent(), streamer.view_distance)
	if view_distance != reach:
		view_distance = reach


## How far a generator draws when it is asked for [param distance].
static func reach_of(generator: Node, distance: float) -> float:
	var world := generator as VoxelWorld
	if world == null or world.horizon_enabled:
		return distance
	return minf(distance, world.max_view_distance * world.block_size)


func _update_sun() -> void:
	if _sun == null:
		return
	var is_compatibility := RenderingServer.get_current_rendering_method() == "gl_compatibility"
	var share := lerpf(NIGHT, 1.0, daylight)
	_sun.rotation_degrees = Vector3(-sun_elevation, sun_azimuth + 180.0, 0.0)
	_sun.light_energy = share * SUN_ENERGY * (COMPATIBILITY_SUN_SHARE if is_compatibility else 1.0)
	_fill.light_energy = share * SUN_ENERGY * COMPATIBILITY_FILL_SHARE
	_fill.visible = is_compatibility
	# A designer may have changed the environment, so it is only scaled.
	if share != _share:
		var change := share / _share
		_environment.ambient_light_energy *= change
		# Compatibility dims the sky after gamma correction.
		_environment.background_energy_multiplier *= sqrt(change) if is_compatibility else change
		_environment.fog_light_energy *= sqrt(change) if is_compatibility else change
		_share = share


func _update_haze() -> void:
	if _environment == null:
		return
	_environment.fog_depth_end = view_distance * HAZE_REACH
	_environment.fog_light_color = haze_color
	var sky := _environment.sky.sky_material as ShaderMaterial
	sky.set_shader_parameter(&"haze_color", haze_color)
