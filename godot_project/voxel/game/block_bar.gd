extends VBoxContainer
## The blocks to build with, nine at a time. The number keys and the wheel choose one.

## Those that the world lacks are left out.
const BLOCK_NAMES := (
	"grass dirt stone cobble brick planks log leaves glass "
	+ "torch stairs slab door chest fence pane water lava "
	+ "ladder roof plaster stone_stairs stone_slab lamp sand wheat poppy"
)
const PAGE := 9
const ICON_SIZE := Vector2(32.0, 32.0)

@export var world: VoxelWorld

var chosen_slot := 0:
	set(value):
		chosen_slot = posmod(value, _names.size())
		_show_choice()

var _names := PackedStringArray()

@onready var _caption: Label = $Caption
@onready var _slots: HBoxContainer = $Slots


func _ready() -> void:
	for block: String in BLOCK_NAMES.split(" "):
		if _names.size() < PAGE or world.get_block_id(block) > 0:
			_names.append(block)
			_slots.add_child(_make_slot(_names.size() - 1))
	_show_choice()


func _unhandled_input(event: InputEvent) -> void:
	if event.is_action_pressed(&"next_block"):
		chosen_slot += 1
	elif event.is_action_pressed(&"previous_block"):
		chosen_slot -= 1
	elif event.is_action_pressed(&"more_blocks"):
		chosen_slot += PAGE
	elif event is InputEventKey and event.is_pressed():
		var slot := (event as InputEventKey).physical_keycode - KEY_1
		if slot >= 0 and slot < PAGE:
			chosen_slot = _first_shown() + slot


func get_chosen_block() -> int:
	return world.get_block_id(_names[chosen_slot])


func _first_shown() -> int:
	return chosen_slot - chosen_slot % PAGE


func _make_slot(slot: int) -> Control:
	var icon := TextureRect.new()
	var image := world.get_block_image(world.get_block_id(_names[slot]))
	icon.texture = null if image == null else ImageTexture.create_from_image(image)
	icon.texture_filter = TEXTURE_FILTER_NEAREST
	icon.expand_mode = TextureRect.EXPAND_IGNORE_SIZE
	icon.custom_minimum_size = ICON_SIZE
	icon.mouse_filter = MOUSE_FILTER_IGNORE
	var key := Label.new()
	key.text = str(slot % PAGE + 1)
	key.theme_type_variation = &"Outlined"
	key.position = Vector2(1.0, -3.0)
	icon.add_child(key)
	var frame := PanelContainer.new()
	frame.mouse_filter = MOUSE_FILTER_IGNORE
	frame.add_child(icon)
	return frame


func _show_choice() -> void:
	_caption.text = _names[chosen_slot].capitalize()
	for frame: Control in _slots.get_children():
		var slot := frame.get_index()
		frame.visible = slot >= _first_shown() and slot < _first_shown() + PAGE
		frame.theme_type_variation = &"ChosenSlot" if slot == chosen_slot else &"Slot"
