extends CanvasLayer
## The gauges and pedals of a run, and the panel for a pause or the result.

signal restart_asked
signal menu_asked

const LOW_FUEL := 0.25

## The seed as the player typed it, if they did.
var seed_text := ""

var _level_title := ""
var _seed := 0
var _is_over := false
var _fading: Tween

@onready var panel: Control = %Panel
@onready var _gauge: ProgressBar = %Gauge
@onready var _message: Label = %Message
@onready var _resume: Button = %Resume
@onready var _restart: Button = %Restart


func _ready() -> void:
	(%Pause as Button).pressed.connect(_toggle_pause)
	_resume.pressed.connect(_toggle_pause)
	_restart.pressed.connect(restart_asked.emit)
	(%Menu as Button).pressed.connect(menu_asked.emit)


func _unhandled_input(event: InputEvent) -> void:
	if event.is_action_pressed(&"restart"):
		restart_asked.emit()
	elif event.is_action_pressed(&"ui_cancel"):
		if _is_over:
			menu_asked.emit()
		else:
			_toggle_pause()


func _exit_tree() -> void:
	get_tree().paused = false


func start(level_title: String, track_seed: int, best: int) -> void:
	_level_title = level_title
	_seed = track_seed
	(%Best as Label).text = "Best %d m" % best if best > 0 else ""
	announce(level_title)


func show_state(meters: int, coins: int, fuel: float) -> void:
	(%Distance as Label).text = "%d m" % meters
	(%Coins as Label).text = str(coins)
	_gauge.value = fuel
	var is_blinking := fuel < LOW_FUEL and Time.get_ticks_msec() % 500 < 250
	_gauge.self_modulate = Color.from_hsv(0.3 * minf(fuel * 1.6, 1.0), 0.8, 0.95)
	(%Can as Control).modulate.a = 0.3 if is_blinking else 1.0


func announce(text: String) -> void:
	if _fading != null:
		_fading.kill()
	_message.text = text
	_message.modulate.a = 1.0
	_fading = create_tween()
	_fading.tween_property(_message, ^"modulate:a", 0.0, 0.4).set_delay(1.4)


func show_result(reason: String, meters: int, coins: int, is_best: bool) -> void:
	_is_over = true
	var score := "%d m and %d coins" % [meters, coins]
	_open_panel(reason, score + ("\nA new best!" if is_best else ""), _restart)


func _toggle_pause() -> void:
	if _is_over:
		return
	get_tree().paused = not get_tree().paused
	if get_tree().paused:
		_open_panel("Paused", "Gas and brake also tilt the car in the air.", _resume)
	else:
		panel.hide()


func _open_panel(title: String, text: String, focused: Button) -> void:
	(%Title as Label).text = title
	(%Text as Label).text = text
	var shown_seed := str(_seed) if seed_text.is_empty() else seed_text
	(%Seed as Label).text = "%s, seed %s" % [_level_title, shown_seed]
	_resume.visible = not _is_over
	_message.text = ""
	panel.show()
	focused.grab_focus()
