extends Node3D
## Lights the meshes of its parent as the blocks around it are lit: dark in a cave, and warm beside
## a torch. Put it in the middle of a creature or an item. It copies their standard materials.

## How quickly it follows the light, per second.
const RATE := 8.0
const INTERVAL := 0.1

@export var world: VoxelWorld

var _materials: Dictionary[BaseMaterial3D, Color] = {}
var _undoing: Array[Callable] = []
var _wanted := Color(0.0, 0.0, 0.0, 1.0)
var _light := _wanted
var _waited := INTERVAL


func _enter_tree() -> void:
	for part: MeshInstance3D in get_parent().find_children("*", "MeshInstance3D", true, false):
		for surface: int in part.get_surface_override_material_count():
			var material := part.get_active_material(surface) as BaseMaterial3D
			if material != null:
				material = material.duplicate()
				material.emission_enabled = true
				material.emission_operator = BaseMaterial3D.EMISSION_OP_MULTIPLY
				material.emission_texture = _texture_of(material)
				var own := part.get_surface_override_material(surface)
				_undoing.append(part.set_surface_override_material.bind(surface, own))
				part.set_surface_override_material(surface, material)
				_materials[material] = material.albedo_color


func _exit_tree() -> void:
	for undo: Callable in _undoing:
		if undo.is_valid():
			undo.call()
	_undoing.clear()
	_materials.clear()


func _process(delta: float) -> void:
	_waited += delta
	if _waited >= INTERVAL and is_instance_valid(world):
		_waited = 0.0
		_wanted = world.get_light(world.local_to_block(world.to_local(global_position)))
	_light = _light.lerp(_wanted, 1.0 - exp(-RATE * delta))
	for material: BaseMaterial3D in _materials:
		var own := _materials[material]
		material.albedo_color = Color(own * lerpf(0.1, 1.0, _light.a), own.a)
		material.emission = own * _light


## With no texture, the emission would be multiplied by black.
func _texture_of(material: BaseMaterial3D) -> Texture2D:
	if material.albedo_texture != null:
		return material.albedo_texture
	var white := Image.create_empty(1, 1, false, Image.FORMAT_RGB8)
	white.fill(Color.WHITE)
	return ImageTexture.create_from_image(white)
