extends Control
## What every demo shows over its world: a status card, the controls, a prompt, notices, the
## statistics, the loading screen and the pause menu.

const ControlsHelp := preload("controls_help.gd")
const Demos := preload("res://menu/demos.gd")
const LoadingScreen := preload("loading_screen.gd")
const PauseMenu := preload("pause_menu.gd")
const Player := preload("res://common/player/player.gd")
const Statistics := preload("statistics.gd")

const WALKING: Array[String] = ["WASD: move", "Shift: run", "Space: jump", "F: fly"]
const FLYING: Array[String] = ["WASD: move", "Shift: fast", "Space / C: up / down", "F: land"]
const EVERYWHERE: Array[String] = ["F3: statistics", "Esc: menu"]
## A notice stays for a moment, and longer the more there is to read.
const NOTICE_SECONDS := 1.0
const NOTICE_SECONDS_PER_LETTER := 0.06

## Its name in the list of demos.
@export var demo := ""
## The demo's own controls, each as "key: what it does".
@export var controls := PackedStringArray()
@export var streamer: ChunkStreamer
## Optional: with one there is a crosshair, a loading screen, and help for moving.
@export var player: Player

@onready var loading_screen: LoadingScreen = %LoadingScreen
@onready var pause_menu: PauseMenu = %PauseMenu
@onready var statistics: Statistics = %Statistics
@onready var _help: ControlsHelp = %Help
@onready var _prompt: ControlsHelp = %Prompt
@onready var _notice: Control = %Notice
@onready var _notice_timer: Timer = $NoticeTimer


func _ready() -> void:
	statistics.streamer = streamer
	pause_menu.show_title(Demos.ALL[demo].title)
	_notice_timer.timeout.connect(_notice.hide)
	if player != null:
		(%Crosshair as Control).show()
		loading_screen.show_demo(demo)
		loading_screen.show()
		Input.mouse_mode = Input.MOUSE_MODE_CAPTURED


func _process(_delta: float) -> void:
	var moving := [] if player == null else FLYING if player.is_flying else WALKING
	_help.show_controls(PackedStringArray(moving) + controls + PackedStringArray(EVERYWHERE))


func show_status(heading: String, details: String) -> void:
	(%Status as Control).show()
	(%Heading as Label).text = heading
	(%Details as Label).text = details


## Says what the key for using things would do now. Empty if nothing.
func show_prompt(action: String) -> void:
	_prompt.show_controls([] if action.is_empty() else ["E: " + action])


func show_notice(text: String) -> void:
	(%NoticeText as Label).text = text
	_notice.show()
	_notice_timer.start(NOTICE_SECONDS + NOTICE_SECONDS_PER_LETTER * text.length())


## Moves a control of the demo's own into the top left corner, above the statistics.
func pin(control: Control) -> void:
	control.reparent(%Corner, false)
	%Corner.move_child(control, statistics.get_index())
