extends Camera3D
## A camera for looking round a world, with the editor's own controls and no input map.
##
## Hold the right mouse button to look. W, A, S and D move, Q and E sink and rise, Shift hurries,
## and the wheel changes the speed.

const EYE_HEIGHT := 1.7
const HURRY := 4.0
const WHEEL_STEP := 1.25
const MAX_PITCH := deg_to_rad(89.0)
const MAX_BLOCKS_CLIMBED := 1024

## The camera stays above this terrain, or starts outside these blocks.
@export var world: Node3D
@export_range(0.5, 500.0, 0.5, "exp", "suffix:m/s") var speed := 30.0
@export_range(0.01, 1.0, 0.01, "suffix:°/px") var mouse_sensitivity := 0.15


func _ready() -> void:
	if world is VoxelWorld:
		_leave_blocks(world as VoxelWorld)


func _process(delta: float) -> void:
	var direction := basis * Vector3(_axis(KEY_A, KEY_D), 0.0, _axis(KEY_W, KEY_S))
	direction.y += _axis(KEY_Q, KEY_E)
	var pace := speed * (HURRY if Input.is_physical_key_pressed(KEY_SHIFT) else 1.0)
	position += direction.limit_length() * pace * delta
	if is_instance_valid(world) and world is TerrainGenerator:
		_stay_above(world as TerrainGenerator)


func _unhandled_input(event: InputEvent) -> void:
	var button := event as InputEventMouseButton
	if button != null and button.button_index == MOUSE_BUTTON_RIGHT:
		Input.mouse_mode = Input.MOUSE_MODE_CAPTURED if button.pressed else Input.MOUSE_MODE_VISIBLE
	elif button != null and button.pressed and button.button_index == MOUSE_BUTTON_WHEEL_UP:
		speed *= WHEEL_STEP
	elif button != null and button.pressed and button.button_index == MOUSE_BUTTON_WHEEL_DOWN:
		speed /= WHEEL_STEP
	elif event is InputEventMouseMotion and Input.mouse_mode == Input.MOUSE_MODE_CAPTURED:
		var turn := (event as InputEventMouseMotion).screen_relative * deg_to_rad(mouse_sensitivity)
		var pitch := clampf(rotation.x - turn.y, -MAX_PITCH, MAX_PITCH)
		rotation = Vector3(pitch, rotation.y - turn.x, 0.0)


func _axis(negative: Key, positive: Key) -> float:
	var less := Input.is_physical_key_pressed(negative)
	return float(Input.is_physical_key_pressed(positive)) - float(less)


func _stay_above(terrain: TerrainGenerator) -> void:
	var at := terrain.to_local(global_position)
	var lowest := terrain.get_height(at.x, at.z) + EYE_HEIGHT
	if at.y < lowest:
		global_position += terrain.global_basis.y * (lowest - at.y)


func _leave_blocks(blocks: VoxelWorld) -> void:
	var start := blocks.local_to_block(blocks.to_local(global_position))
	var climbed := 0
	while climbed < MAX_BLOCKS_CLIMBED and blocks.get_block(start + Vector3i.UP * climbed) != 0:
		climbed += 1
	if climbed > 0:
		var free := start + Vector3i.UP * (climbed + 1)
		global_position = blocks.to_global(blocks.block_to_local(free))
