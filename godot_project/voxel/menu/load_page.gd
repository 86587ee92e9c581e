extends Control
## Lists the saves by name and date, to play or delete. One that cannot be loaded shows why.

signal world_chosen(folder: String)
signal closed

const SaveNames := preload("../save_names.gd")

@onready var _rows: VBoxContainer = %Rows
@onready var _no_saves: Label = %NoSaves
@onready var _failure: Label = %Failure


func _ready() -> void:
	(%Back as Button).pressed.connect(closed.emit)


func open(saves_folder: String) -> void:
	for row: Node in _rows.get_children():
		_rows.remove_child(row)
		row.queue_free()
	var saves := VoxelWorld.list_saves(saves_folder)
	for save: Dictionary in saves:
		_rows.add_child(_make_row(save))
	_no_saves.visible = saves.is_empty()
	_failure.hide()
	(%Back as Button).grab_focus()


func show_failure(message: String) -> void:
	_failure.text = "The world could not be loaded: " + message
	_failure.show()


func _make_row(save: Dictionary) -> Control:
	var is_broken: bool = save.problem != ""
	var details := _local_time(save.saved_at)
	if not is_broken:
		details += "     %s, seed %d" % [save.model.capitalize(), save.seed]
	var texts := VBoxContainer.new()
	texts.size_flags_horizontal = SIZE_EXPAND_FILL
	texts.add_child(_make_label(SaveNames.name_of(save.folder), &""))
	texts.add_child(_make_label(details, &"Dim"))
	if is_broken:
		texts.add_child(_make_label(save.problem, &"Failure"))

	var play := _make_button("Play")
	play.disabled = is_broken
	play.pressed.connect(world_chosen.emit.bind(save.folder))
	var delete := _make_button("Delete")
	delete.pressed.connect(_on_delete_pressed.bind(delete, save.folder))
	delete.focus_exited.connect(delete.set_text.bind("Delete"))

	var columns := HBoxContainer.new()
	columns.add_child(texts)
	columns.add_child(delete)
	columns.add_child(play)
	var card := PanelContainer.new()
	card.theme_type_variation = &"Row"
	card.add_child(columns)
	return card


## The first press only asks.
func _on_delete_pressed(button: Button, folder: String) -> void:
	if button.text == "Delete":
		button.text = "Really?"
		return
	var result := VoxelWorld.delete_save(folder)
	open(folder.get_base_dir())
	if result != OK:
		_failure.text = "The world could not be deleted: " + error_string(result)
		_failure.show()


func _make_button(text: String) -> Button:
	var button := Button.new()
	button.text = text
	button.custom_minimum_size = Vector2(70.0, 30.0)
	button.size_flags_vertical = SIZE_SHRINK_CENTER
	return button


func _make_label(text: String, variation: StringName) -> Label:
	var label := Label.new()
	label.text = text
	label.theme_type_variation = variation
	label.autowrap_mode = TextServer.AUTOWRAP_WORD_SMART
	return label


func _local_time(unix_seconds: int) -> String:
	var zone_minutes: int = Time.get_time_zone_from_system().bias
	return Time.get_datetime_string_from_unix_time(unix_seconds + zone_minutes * 60, true).left(-3)
