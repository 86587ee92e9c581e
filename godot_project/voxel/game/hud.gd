extends Control
## Shows the controls, where the player is, and passing notices.

const Player := preload("res://common/player/player.gd")

const WALKING_HELP := "WASD  move     Shift  sprint     Space  jump     F  fly"
const FLYING_HELP := "WASD  move     Shift  fast     Space / C  up / down     F  land"
const BUILDING_HELP := "Click  dig     Right-click  place     1-9 or wheel  choose a block"
const MENU_HELP := "Esc  save or quit"
## A notice stays for a moment, and longer the more there is to read.
const NOTICE_SECONDS := 1.0
const NOTICE_SECONDS_PER_LETTER := 0.06

@export var world: VoxelWorld
@export var player: Player

@onready var _place: Label = %Place
@onready var _help: Label = %Help
@onready var _notice: Label = %Notice
@onready var _notice_timer: Timer = $NoticeTimer


func _ready() -> void:
	($Refresh as Timer).timeout.connect(_refresh)
	_notice_timer.timeout.connect(_notice.hide)


func show_notice(text: String) -> void:
	_notice.text = text
	_notice.show()
	_notice_timer.start(NOTICE_SECONDS + NOTICE_SECONDS_PER_LETTER * text.length())


func _refresh() -> void:
	var cell := world.local_to_block(player.global_position + Vector3.UP * world.block_size / 2.0)
	var rate := Engine.get_frames_per_second()
	_place.text = "x %d   y %d   z %d     %d fps" % [cell.x, cell.y, cell.z, rate]
	if player.is_held:
		_place.text += "     Loading the ground"
	var moving_help := FLYING_HELP if player.is_flying else WALKING_HELP
	_help.text = "\n".join([moving_help, BUILDING_HELP, MENU_HELP])
