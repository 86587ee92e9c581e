extends "res://common/backdrop.gd"
## Covers the game while its world loads. Nothing is drawn in 3D meanwhile, which on a machine
## without a GPU leaves the cores to the generator.

@onready var _bar: ProgressBar = $Column/Bar


func _ready() -> void:
	visibility_changed.connect(_update_viewport)
	_update_viewport()


func _exit_tree() -> void:
	get_viewport().disable_3d = false


func show_progress(ratio: float) -> void:
	_bar.value = ratio


func _update_viewport() -> void:
	get_viewport().disable_3d = visible
	_bar.value = 0.0
