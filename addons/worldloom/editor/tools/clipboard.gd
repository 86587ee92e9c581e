@tool
extends HBoxContainer
## The structure that the block brush pastes, and the way that it faces.

signal changed

const Ui := preload("../ui.gd")

var turns := 0
var structure: VoxelWorldStructure:
	get:
		return _picker.edited_resource
	set(value):
		_picker.edited_resource = value
		changed.emit()
## Imported colours become its blocks.
var world: VoxelWorld
var mirror := Ui.button("", "MirrorX", "Mirror it: M.", changed.emit)
var air := CheckBox.new()

var _picker := EditorResourcePicker.new()


func _init() -> void:
	_picker.base_type = "VoxelWorldStructure"
	_picker.custom_minimum_size.x = Ui.scaled(150.0)
	_picker.tooltip_text = "What is pasted. Its menu saves and loads it."
	_picker.resource_changed.connect(changed.emit.unbind(1))
	_picker.resource_selected.connect(EditorInterface.edit_resource.unbind(1))
	mirror.toggle_mode = true
	air.text = "Air"
	air.tooltip_text = "Whether its air clears the blocks that are there."
	var turner := Ui.button("", "RotateLeft", "Turn it: T.", turn)
	var importer := Ui.button("", "Load", "Import a MagicaVoxel file.", _ask_for_file)
	Ui.fill(self, [_picker, importer, turner, mirror, air])


func turn() -> void:
	turns = (turns + 1) % 4
	changed.emit()


## Returns whether the key was used.
func take_key(key: Key) -> bool:
	if key == KEY_T:
		turn()
	elif key == KEY_M:
		mirror.button_pressed = not mirror.button_pressed
	return key == KEY_T or key == KEY_M


func import_vox(path: String) -> void:
	var imported := VoxelWorldStructure.new()
	if imported.import_vox(path) != OK or imported.match_colors(world) != OK:
		Ui.warn(imported.get_last_error())
		return
	imported.name = path.get_file().get_basename()
	structure = imported


## The box that it fills when it stands on `cell`, with its middle over that.
func box_at(cell: Vector3i) -> AABB:
	var sides := Vector3i.ZERO if structure == null else structure.get_size()
	if turns % 2 == 1:
		sides = Vector3i(sides.z, sides.y, sides.x)
	return AABB(cell - Vector3i(sides.x >> 1, 0, sides.z >> 1), sides)


func paste_at(cell: Vector3i) -> int:
	var corner := Vector3i(box_at(cell).position)
	return world.paste_structure(
		structure, corner, turns, mirror.button_pressed, air.button_pressed
	)


func _ask_for_file() -> void:
	Ui.ask_for_file(self, "Import a structure", ["*.vox;MagicaVoxel"], "", import_vox)
