extends Node3D
## Streets of footprints to walk through. A GeoJSON file dropped on the window replaces them.

const Overlay := preload("res://common/overlay/overlay.gd")
const Player := preload("res://common/player/player.gd")

const START := Vector3(4.0, 0.1, -6.0)
const ABOVE := Vector3(0.0, 90.0, 120.0)

@export var preset := "old_quarter"
@export var world_seed := 0

@onready var district: BuildingDistrict = $District
@onready var player: Player = $Player
@onready var overlay: Overlay = $Interface/Overlay


func _ready() -> void:
	district.apply_preset(preset)
	district.seed = world_seed
	district.generation_progress.connect(overlay.loading_screen.show_progress)
	district.generation_finished.connect(_describe)
	get_window().files_dropped.connect(_import)
	player.teleport(START)
	player.look(-0.65, 0.15)


func is_complete() -> bool:
	return not overlay.loading_screen.visible and district.get_stats().pending == 0


func _describe() -> void:
	overlay.loading_screen.hide()
	var count := district.get_footprints().size()
	overlay.show_status("%d buildings" % count, "Drop a GeoJSON file on the window")


func _import(paths: PackedStringArray) -> void:
	if district.import_geojson(paths[0]) != OK:
		overlay.show_notice(district.get_last_error())
		return
	player.is_flying = true
	player.teleport(ABOVE)
	player.look(0.0, -0.55)
