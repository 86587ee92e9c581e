@tool
extends "page.gd"
## The generator's presets.

const Gallery := preload("gallery.gd")
const History := preload("../history.gd")
const View := preload("../view.gd")


func apply(preset: String) -> void:
	var title := "Apply the %s preset" % preset.capitalize()
	var change := Callable(generator, &"apply_preset").bind(preset)
	View.keep_clearance(
		generator, func() -> void: History.change_settings(title, generator, change)
	)


func _build() -> void:
	name = "Presets"
	var gallery := Gallery.new()
	for preset: String in generator.get_preset_names():
		var card := gallery.add_card(preset.capitalize(), generator.get_class(), preset)
		card.tooltip_text += "\nReplaces the settings. The seed and what you shaped by hand stay."
		card.pressed.connect(apply.bind(preset))
	add_child(gallery)
