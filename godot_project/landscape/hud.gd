extends Control
## Shows the controls, where the player is, and what the streamer is doing.

const Axe := preload("axe.gd")
const Player := preload("res://common/player/player.gd")

const WALKING_HELP := "WASD  move     Shift  sprint     Space  jump     F  fly"
const FLYING_HELP := "WASD  move     Shift  fast     Space / C  up / down     F  land"
const CAPTURED_HELP := "E or click  fell a tree     Tab  settings     Esc  free the mouse"
const FREE_MOUSE_HELP := "Click the world to look around     Tab  settings"

@export var terrain: TerrainGenerator
@export var streamer: ChunkStreamer
@export var player: Player
@export var axe: Axe

@onready var _place: Label = %Place
@onready var _stats: Label = %Stats
@onready var _progress: ProgressBar = %Progress
@onready var _help: Label = %Help
@onready var _target: Label = %Target


func _ready() -> void:
	($Refresh as Timer).timeout.connect(_refresh)
	terrain.generation_progress.connect(_show_progress)


func _refresh() -> void:
	_stats.text = _describe_streaming()
	var is_captured := Input.mouse_mode == Input.MOUSE_MODE_CAPTURED
	_help.text = FLYING_HELP if player.is_flying else WALKING_HELP
	_help.text += "\n" + (CAPTURED_HELP if is_captured else FREE_MOUSE_HELP)

	var at := player.global_position
	_place.text = "x %d   y %d   z %d" % [at.x, at.y, at.z]
	_target.text = ""
	# A query about ground that is not loaded would do the workers' job on this thread.
	if streamer.is_ready_at(at):
		_place.text += "\n" + _describe_ground(at)
		var target := axe.get_target()
		if not target.is_empty():
			_target.text = "E  remove " + String(target.name).capitalize().to_lower()
	else:
		_place.text += "\nLoading the ground"


func _describe_ground(at: Vector3) -> String:
	var surface := String(terrain.get_surface(at.x, at.z)).capitalize()
	var biome := String(terrain.get_biome(at.x, at.z)).capitalize()
	return surface if biome.is_empty() else "%s, in %s" % [surface, biome]


func _describe_streaming() -> String:
	var stats := streamer.get_stats()
	var lines := PackedStringArray()
	lines.append("%d fps, streaming %.1f ms" % [Engine.get_frames_per_second(), stats.frame_ms])
	lines.append("%d chunks, %d pending" % [stats.get("loaded", 0), stats.get("pending", 0)])
	lines.append("%d instances" % stats.get("instances", 0))
	return "\n".join(lines)


func _show_progress(ratio: float) -> void:
	_progress.value = ratio
	_progress.visible = ratio < 1.0
