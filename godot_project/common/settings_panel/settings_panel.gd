extends PanelContainer
## Edits any Worldloom generator while the game runs. The `toggle_settings` action shows it.

## A preset, a seed or a file has made a wholly different world.
signal world_replaced
signal view_distance_changed(distance: float)

const NumberField := preload("number_field.gd")
const ObjectEditor := preload("object_editor.gd")
const ValueFields := preload("value_fields.gd")

@export var generator: Node
## Optional: without it there is no view distance to set.
@export var streamer: ChunkStreamer
@export var settings_path := "user://settings.json"

## Null until the panel is first shown.
var editor: ObjectEditor

var _presets := OptionButton.new()
var _seed := NumberField.new(0)

@onready var _header: VBoxContainer = %Header
@onready var _message: Label = %Message
@onready var _scroll: ScrollContainer = %Scroll


func _ready() -> void:
	_add_preset_row()
	_add_seed_row()
	if streamer != null:
		_add_view_distance_row()
	(%Save as Button).pressed.connect(_save)
	(%Load as Button).pressed.connect(_load)
	generator.connect(&"generation_failed", _show_message.bind(true))
	generator.connect(&"generation_finished", _clear_failure)


# Not `_unhandled_input`, since a focused control would take Tab.
func _input(event: InputEvent) -> void:
	var is_closing := visible and event.is_action_pressed(&"ui_cancel")
	if is_closing or event.is_action_pressed(&"toggle_settings"):
		set_open(not visible)
		get_viewport().set_input_as_handled()


func set_open(is_open: bool) -> void:
	visible = is_open
	Input.mouse_mode = Input.MOUSE_MODE_VISIBLE if is_open else Input.MOUSE_MODE_CAPTURED
	if is_open and editor == null:
		refresh()


## Call this after changing the generator from elsewhere.
func refresh() -> void:
	_seed.show_value(generator.get(&"seed"))
	if editor != null:
		editor.queue_free()
	editor = ObjectEditor.new(generator, ["seed"])
	editor.size_flags_horizontal = SIZE_EXPAND_FILL
	_scroll.add_child(editor)


## Names the preset that the generator started with, which it does not remember itself.
func show_preset(preset: String) -> void:
	_presets.select(_preset_names().find(preset))
	if _presets.selected < 0:
		_presets.text = "Custom"


func _preset_names() -> PackedStringArray:
	return generator.call(&"get_preset_names")


func _add_preset_row() -> void:
	for preset: String in _preset_names():
		_presets.add_item(preset.capitalize())
	show_preset("")
	_presets.allow_reselect = true
	_presets.item_selected.connect(_apply_preset)
	_header.add_child(ValueFields.labelled("Preset", _presets))


func _add_seed_row() -> void:
	var button := Button.new()
	button.text = "New seed"
	button.pressed.connect(func() -> void: _set_seed(randi() % 1_000_000))
	_seed.add_child(button)
	_seed.value_changed.connect(_set_seed)
	_header.add_child(ValueFields.labelled("Seed", _seed))


func _add_view_distance_row() -> void:
	for property: Dictionary in streamer.get_property_list():
		if property.name == "view_distance":
			var field := ValueFields.create(property, streamer.view_distance, _set_view_distance)
			_header.add_child(ValueFields.labelled("View Distance", field))


func _set_view_distance(distance: float) -> void:
	streamer.view_distance = distance
	view_distance_changed.emit(distance)


func _set_seed(value: int) -> void:
	generator.set(&"seed", value)
	_seed.show_value(value)
	world_replaced.emit()


func _apply_preset(index: int) -> void:
	if _report(generator.call(&"apply_preset", _preset_names()[index]), ""):
		refresh()
		world_replaced.emit()


func _save() -> void:
	var place := ProjectSettings.globalize_path(settings_path)
	_report(generator.call(&"save_settings", settings_path), "Saved to " + place)


func _load() -> void:
	if _report(generator.call(&"load_settings", settings_path), "Loaded " + settings_path):
		show_preset("")
		refresh()
		world_replaced.emit()


## Returns whether all went well.
func _report(result: Error, success: String) -> bool:
	_show_message(success if result == OK else generator.call(&"get_last_error"), result != OK)
	return result == OK


func _show_message(text: String, is_failure: bool) -> void:
	_message.text = text
	_message.visible = not text.is_empty()
	_message.theme_type_variation = &"Failure" if is_failure else &"Dim"


func _clear_failure() -> void:
	if _message.theme_type_variation == &"Failure":
		_show_message("", false)
