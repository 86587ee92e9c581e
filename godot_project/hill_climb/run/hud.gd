extends CanvasLayer
## The gauges and pedals of a run, and the panel for its result.

signal restart_asked
signal menu_asked

const Overlay := preload("res://common/overlay/overlay.gd")

const LOW_FUEL := 0.25

var _fading: Tween

@onready var overlay: Overlay = $Overlay
@onready var panel: Control = %Panel
@onready var _gauge: ProgressBar = %Gauge
@onready var _message: Label = %Message
@onready var _can: Control = %Can
@onready var _coins: Label = %Coins
@onready var _restart: Button = %Restart


func _ready() -> void:
	overlay.pin($Screen/Stock as Control)
	overlay.pause_menu.add_action("Restart", restart_asked.emit)
	overlay.pause_menu.add_action("Levels", menu_asked.emit)
	(%Pause as Button).pressed.connect(overlay.pause_menu.set_open.bind(true))
	_restart.pressed.connect(restart_asked.emit)
	(%Menu as Button).pressed.connect(menu_asked.emit)


func _unhandled_input(event: InputEvent) -> void:
	if event.is_action_pressed(&"restart"):
		restart_asked.emit()


func start(level_title: String, seed_text: String, best: int) -> void:
	overlay.pause_menu.show_title(level_title)
	(%Seed as Label).text = "%s, seed %s" % [level_title, seed_text]
	(%Best as Label).text = "Best %d m" % best if best > 0 else ""
	announce(level_title)


func show_state(meters: int, coins: int, fuel: float) -> void:
	(%Distance as Label).text = "%d m" % meters
	_coins.text = str(coins)
	_gauge.value = fuel
	var is_blinking := fuel < LOW_FUEL and Time.get_ticks_msec() % 500 < 250
	_gauge.self_modulate = Color.from_hsv(0.3 * minf(fuel * 1.6, 1.0), 0.8, 0.95)
	_can.modulate.a = 0.3 if is_blinking else 1.0


func announce(text: String) -> void:
	if _fading != null:
		_fading.kill()
	_message.text = text
	_message.modulate.a = 1.0
	_fading = create_tween()
	_fading.tween_property(_message, ^"modulate:a", 0.0, 0.4).set_delay(1.4)


func show_result(reason: String, meters: int, coins: int, is_best: bool) -> void:
	(%Title as Label).text = reason
	(%Score as Label).text = "%d m" % meters
	(%NewBest as Label).visible = is_best
	(%Takings as Label).text = "1 coin" if coins == 1 else "%d coins" % coins
	_message.text = ""
	panel.show()
	_restart.grab_focus()
