extends Control
## Offers to save and to quit, and tells how a save went.

signal resumed
signal save_requested
signal quit_requested
## The player would rather lose their work than stay.
signal discard_requested

const MAX_SHOWN_WARNINGS := 3

@onready var _message: Label = %Message
@onready var _discard: Button = %Discard


func _ready() -> void:
	(%Resume as Button).pressed.connect(resumed.emit)
	(%Save as Button).pressed.connect(save_requested.emit)
	(%Quit as Button).pressed.connect(quit_requested.emit)
	_discard.pressed.connect(discard_requested.emit)
	visibility_changed.connect(_reset)


func show_name(world_name: String) -> void:
	(%Title as Label).text = world_name


func show_saved(warnings: PackedStringArray) -> void:
	_discard.hide()
	if warnings.is_empty():
		_show_message("Saved at %s." % Time.get_time_string_from_system(), &"Dim")
	else:
		show_warnings("Saved, with warnings.", warnings)


func show_warnings(heading: String, warnings: PackedStringArray) -> void:
	var lines := PackedStringArray([heading]) + warnings.slice(0, MAX_SHOWN_WARNINGS)
	if warnings.size() > MAX_SHOWN_WARNINGS:
		lines.append("And %d more." % (warnings.size() - MAX_SHOWN_WARNINGS))
	show_failure("\n".join(lines))


func show_failure(message: String) -> void:
	_show_message(message, &"Failure")


## For when saving fails, so that the player is not locked in.
func offer_discarding() -> void:
	_discard.show()


func _show_message(text: String, variation: StringName) -> void:
	_message.text = text
	_message.theme_type_variation = variation


func _reset() -> void:
	_message.text = ""
	_discard.hide()
	if is_visible_in_tree():
		(%Resume as Button).grab_focus()
