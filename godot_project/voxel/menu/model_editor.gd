extends "res://common/settings_panel/object_editor.gd"
## Edits what shapes a block world, or one of its layers. Blocks go by name rather than by id.

## The starts of the names of the world's properties that are shown.
const MODEL_PROPERTIES: Array[String] = [
	"layers", "islands", "trees", "structures", "biome", "sea_", "shore_", "cave_", "tunnel_"
]

var _world: VoxelWorld
var _on_edit: Callable


## [param object] is [param world] or one of its Resources.
func _init(object: Object, world: VoxelWorld, on_edit: Callable) -> void:
	_world = world
	_on_edit = on_edit
	super(object, _other_properties() if object == world else PackedStringArray())
	if object == world:
		(get_row("layers") as Fold).is_open = world.islands.is_empty()
		(get_row("islands") as Fold).is_open = not world.islands.is_empty()
	else:
		# The surface is what the graph shows, so it should not need looking for.
		for fold: Node in get_children():
			if fold is Fold and (fold as Fold).title == "Surface":
				(fold as Fold).is_open = true
				move_child(fold, 0)


func set_value(property: String, value: Variant) -> void:
	_assign(value, property)


func _other_properties() -> PackedStringArray:
	var others := PackedStringArray()
	for property: Dictionary in _world.get_property_list():
		var property_name: String = property.name
		if not MODEL_PROPERTIES.any(property_name.begins_with):
			others.append(property_name)
	return others


func _build_row(property: Dictionary) -> Control:
	if property.name != "block" and not property.name.ends_with("_block"):
		return super(property)
	var allows_air: bool = property.hint_string.to_float() == 0.0
	var options := PackedStringArray(["Air:0"] if allows_air else [])
	for block: VoxelWorldBlock in _world.blocks:
		options.append("%s:%d" % [block.name.capitalize(), block.id])
	var choice := {"hint": PROPERTY_HINT_ENUM, "hint_string": ",".join(options)}
	return super(property.merged(choice, true))


func _build_editor(resource: Resource) -> Control:
	return get_script().new(resource, _world, _on_edit)


func _assign(value: Variant, property: String) -> void:
	super(value, property)
	_on_edit.call()


## As in the graph's legend.
func _title_of(item: Resource) -> String:
	var title := ""
	if item is VoxelWorldLayer or item is VoxelWorldLandLayer:
		title = _title_of_layer(item)
	elif item is VoxelWorldIslands:
		title = "Islands %d" % (_world.islands.find(item) + 1)
	elif item is VoxelWorldTrees:
		title = "Trees with " + _block_name((item as VoxelWorldTrees).leaf_block).to_lower()
	elif item is VoxelWorldPlants:
		return _block_name((item as VoxelWorldPlants).block)
	elif item is VoxelWorldVeinLayer:
		title = "Veins of " + _block_name((item as VoxelWorldVeinLayer).block).to_lower()
	else:
		return ResourceClasses.title_of(item)
	return title if item.get(&"enabled") else title + " (off)"


func _title_of_layer(layer: Resource) -> String:
	var block: int = layer.get(&"block")
	var number := 1
	for earlier: Resource in _world.layers.slice(0, _world.layers.find(layer)):
		number += int(earlier.get(&"enabled") and earlier.get(&"block") == block)
	return _block_name(block) + (" %d" % number if number > 1 and layer.get(&"enabled") else "")


func _block_name(id: int) -> String:
	for block: VoxelWorldBlock in _world.blocks:
		if block.id == id:
			return block.name.capitalize()
	return "Air"
