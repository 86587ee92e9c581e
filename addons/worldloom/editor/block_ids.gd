@tool
extends EditorInspectorPlugin
## Shows each setting that holds a block's id as a list of the blocks, with their pictures.

const Ui := preload("ui.gd")

const ICON_SIDE := 16.0


class BlockProperty:
	extends EditorProperty

	var _world: VoxelWorld
	var _lister: Callable
	var _choice := Ui.choice([])

	func _init(world: VoxelWorld, lister: Callable) -> void:
		_world = world
		_lister = lister
		add_child(_choice)
		add_focusable(_choice)
		_choice.get_popup().about_to_popup.connect(_update_property)
		_choice.item_selected.connect(
			func(index: int) -> void:
				emit_changed(get_edited_property(), _choice.get_item_id(index))
		)

	func _update_property() -> void:
		var id: int = get_edited_object().get(get_edited_property())
		_choice.clear()
		_choice.add_item("Air", 0)
		if is_instance_valid(_world):
			_lister.call(_world, _choice)
		if _choice.get_item_index(id) < 0:
			_choice.add_item("Unknown block %d" % id, id)
		_choice.select(_choice.get_item_index(id))

	func _set_read_only(is_read_only: bool) -> void:
		_choice.disabled = is_read_only


## Adds an item for each of the world's blocks, with the block's id as its own.
static func list_blocks(world: VoxelWorld, choice: OptionButton) -> void:
	var side := roundi(Ui.scaled(ICON_SIDE))
	for type: Variant in world.blocks:
		var image := world.get_block_image(type.id) if type is VoxelWorldBlock else null
		if image != null:
			image.clear_mipmaps()
			image.resize(side, side)
			choice.add_icon_item(Ui.texture_of(image), type.name.capitalize(), type.id)


## A Resource that is opened by itself has no world to name its blocks, and keeps plain numbers.
func _can_handle(object: Object) -> bool:
	return object.get_class().begins_with("VoxelWorld") and _inspected_world() != null


func _parse_property(
	_object: Object,
	type: Variant.Type,
	name: String,
	_hint: PropertyHint,
	_hint_text: String,
	_usage: int,
	_is_wide: bool
) -> bool:
	var is_block := type == TYPE_INT and (name == "block" or name.ends_with("_block"))
	if is_block:
		add_property_editor(name, BlockProperty.new(_inspected_world(), list_blocks))
	return is_block


func _inspected_world() -> VoxelWorld:
	return EditorInterface.get_inspector().get_edited_object() as VoxelWorld
