extends Control
## Designs a world beside a live preview, and writes it as a new save.

signal world_created(folder: String)
signal closed

const GameData := preload("../game_data.gd")
const ModelEditor := preload("model_editor.gd")
const NumberField := preload("res://common/settings_panel/number_field.gd")
const Preview := preload("res://addons/worldloom/extras/voxel_section.gd")
const SaveNames := preload("../save_names.gd")
const StartPlace := preload("../start_place.gd")
const ValueFields := preload("res://common/settings_panel/value_fields.gd")

## With far chunks shown, all of this is built and drawn at once.
const SIZE_RANGE := "32,512,16,suffix:m"
const CHUNK_SIZE_RANGE := "8,64,8,suffix:m"
const START_SIZE := Vector3i(256, 512, 256)
const ENDLESS_NOTE := "The world is endless. You start near the middle of its starting size."
const BOUNDED_NOTE := "The world ends at its starting size, and all of it is drawn at once."

## It stays outside the tree, where it answers queries but builds no chunks.
var draft := VoxelWorld.new()
var editor: ModelEditor

var _streamer := ChunkStreamer.new()
var _data := GameData.new()
var _saves_folder := ""
var _seed := NumberField.new(0)
var _view_distance_row: Control

@onready var preview: Preview = %Preview
@onready var _name: LineEdit = %Name
@onready var _model: OptionButton = %Model
@onready var _caves: CheckBox = %Caves
@onready var _hide_far: CheckBox = %HideFar
@onready var _create: Button = %Create
@onready var _failure: Label = %Failure
## Gathers the many edits of a dragged slider into a few previews.
@onready var _preview_delay: Timer = $PreviewDelay


func _init() -> void:
	draft.size = START_SIZE
	draft.add_child(_streamer)


func _ready() -> void:
	for model: String in draft.get_preset_names():
		_model.add_item(model.capitalize())
	_add_number_rows()
	_name.max_length = SaveNames.MAX_LENGTH
	_model.item_selected.connect(_choose_model)
	_caves.toggled.connect(func(is_on: bool) -> void: editor.set_value("caves_enabled", is_on))
	_hide_far.toggled.connect(_set_hides_far_chunks)
	_create.pressed.connect(_create_world)
	(%Back as Button).pressed.connect(closed.emit)
	_preview_delay.timeout.connect(_update_preview)


func _notification(what: int) -> void:
	if what == NOTIFICATION_PREDELETE:
		draft.free()


func open(saves_folder: String) -> void:
	_saves_folder = saves_folder
	if editor == null:
		_name.text = SaveNames.unused_name(saves_folder, "")
		_roll_seed()
		_set_hides_far_chunks(true)
		_model.select(draft.get_preset_names().find("overworld"))
		_choose_model(_model.selected)
		_update_preview()
	_name.grab_focus()


func create_from(model: String, world_seed: int) -> void:
	_model.select(draft.get_preset_names().find(model))
	_choose_model(_model.selected)
	_set_seed(world_seed)
	_seed.show_value(world_seed)
	_create_world()


func _add_number_rows() -> void:
	var roll := Button.new()
	roll.text = "New seed"
	roll.pressed.connect(_roll_seed)
	_seed.add_child(roll)
	_add_row("Seed", _seed, _set_seed)
	_add_row("Starting Size", NumberField.new(draft.size.x, SIZE_RANGE), _set_width)
	_add_row("Chunk Size", NumberField.new(draft.chunk_size, CHUNK_SIZE_RANGE), _set_chunk_size)
	var distances := "%d,%d,16,suffix:m" % [GameData.MIN_VIEW_DISTANCE, GameData.MAX_VIEW_DISTANCE]
	var distance := NumberField.new(_data.view_distance, distances)
	_view_distance_row = _add_row("View Distance", distance, _set_view_distance)


func _add_row(caption: String, field: NumberField, assign: Callable) -> Control:
	field.value_changed.connect(assign)
	var row := ValueFields.labelled(caption, field)
	row.name = caption.to_pascal_case()
	%Numbers.add_child(row)
	return row


func _choose_model(index: int) -> void:
	var chunk_size := draft.chunk_size
	draft.apply_preset(draft.get_preset_names()[index])
	draft.chunk_size = chunk_size
	if editor != null:
		%Settings.remove_child(editor)
		editor.queue_free()
	editor = ModelEditor.new(draft, draft, _queue_preview)
	%Settings.add_child(editor)
	_caves.button_pressed = draft.caves_enabled
	_queue_preview()


func _roll_seed() -> void:
	_set_seed(randi() % 1_000_000)
	_seed.show_value(draft.seed)


func _set_seed(value: int) -> void:
	draft.seed = value
	_queue_preview()


func _set_width(blocks: int) -> void:
	draft.size = Vector3i(blocks, START_SIZE.y, blocks)
	_queue_preview()


func _set_chunk_size(blocks: int) -> void:
	draft.chunk_size = blocks


func _set_view_distance(distance: float) -> void:
	_data.view_distance = distance


func _set_hides_far_chunks(is_on: bool) -> void:
	_data.hides_far_chunks = is_on
	_streamer.endless = is_on
	_view_distance_row.visible = is_on
	(%Note as Label).text = ENDLESS_NOTE if is_on else BOUNDED_NOTE
	_queue_preview()


func _queue_preview() -> void:
	if _preview_delay.is_stopped():
		_preview_delay.start()


func _update_preview() -> void:
	_failure.text = draft.get_settings_problem()
	_create.disabled = not _failure.text.is_empty()
	preview.show_world(draft)


func _create_world() -> void:
	# A number that is still being typed counts once its field loses the focus.
	_create.grab_focus()
	_preview_delay.stop()
	_update_preview()
	if _create.disabled:
		return
	var start := StartPlace.find(draft, Vector2(draft.size.x, draft.size.z) / 2.0)
	_data.position = start.origin
	_data.yaw = start.basis.get_euler().y
	if not _data.position.is_finite():
		_failure.text = "There is no dry land to start on. Try another seed, or raise the ground."
		return
	_data.write_to(draft)
	var world_name := SaveNames.unused_name(_saves_folder, _name.text)
	var folder := SaveNames.folder_of(_saves_folder, world_name)
	if draft.save_world(folder) == OK:
		world_created.emit(folder)
	else:
		_failure.text = "The world could not be saved: " + draft.get_last_error()
