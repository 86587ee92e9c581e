@tool
extends "page.gd"
## A block world from the side: the graph of its layers, and a slice through its caves.

const Section := preload("../../extras/voxel_section.gd")

var section: Section = preload("../../extras/voxel_section.tscn").instantiate()


func _build() -> void:
	name = "Section"
	section.size_flags_vertical = SIZE_EXPAND_FILL
	section.get_node(^"GraphCaption").hide()
	section.get_node(^"SliceHeader/Caption").hide()
	add_child(section)
	generator.connect(&"blocks_changed", mark_stale.unbind(1))


func _refresh() -> void:
	if generator.get_settings_problem().is_empty():
		section.show_world(generator)
