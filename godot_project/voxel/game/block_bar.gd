extends VBoxContainer
## The blocks to build with. The number keys and the wheel choose one.

const BLOCK_NAMES: Array[String] = [
	"grass", "dirt", "stone", "cobble", "brick", "planks", "log", "leaves", "glass"
]
const ICON_SIZE := Vector2(32.0, 32.0)

@export var world: VoxelWorld

var chosen_slot := 0:
	set(value):
		chosen_slot = posmod(value, BLOCK_NAMES.size())
		_show_choice()

@onready var _caption: Label = $Caption
@onready var _slots: HBoxContainer = $Slots


func _ready() -> void:
	for slot: int in BLOCK_NAMES.size():
		_slots.add_child(_make_slot(slot))
	_show_choice()


func _unhandled_input(event: InputEvent) -> void:
	if event.is_action_pressed(&"next_block"):
		chosen_slot += 1
	elif event.is_action_pressed(&"previous_block"):
		chosen_slot -= 1
	elif event is InputEventKey and event.is_pressed():
		var slot := (event as InputEventKey).physical_keycode - KEY_1
		if slot >= 0 and slot < BLOCK_NAMES.size():
			chosen_slot = slot


func get_chosen_block() -> int:
	return world.get_block_id(BLOCK_NAMES[chosen_slot])


func _make_slot(slot: int) -> Control:
	var icon := TextureRect.new()
	var image := world.get_block_image(world.get_block_id(BLOCK_NAMES[slot]))
	icon.texture = null if image == null else ImageTexture.create_from_image(image)
	icon.texture_filter = TEXTURE_FILTER_NEAREST
	icon.expand_mode = TextureRect.EXPAND_IGNORE_SIZE
	icon.custom_minimum_size = ICON_SIZE
	icon.mouse_filter = MOUSE_FILTER_IGNORE
	var key := Label.new()
	key.text = str(slot + 1)
	key.theme_type_variation = &"Outlined"
	key.position = Vector2(1.0, -3.0)
	icon.add_child(key)
	var frame := PanelContainer.new()
	frame.mouse_filter = MOUSE_FILTER_IGNORE
	frame.add_child(icon)
	return frame


func _show_choice() -> void:
	_caption.text = BLOCK_NAMES[chosen_slot].capitalize()
	for frame: Control in _slots.get_children():
		frame.theme_type_variation = &"ChosenSlot" if frame.get_index() == chosen_slot else &"Slot"
