@tool
extends VBoxContainer
## One tab of the dock. It is redrawn shortly after its generator changes, and only while shown.

signal overlay_changed
## It has taken the mouse in the 3D view.
signal tool_taken

const Pen := preload("../tools/pen.gd")
const Ui := preload("../ui.gd")

const REFRESH_DELAY := 0.1

var generator: Node

var _is_stale := true
var _timer := Timer.new()


func _init(shown: Node) -> void:
	generator = shown
	size_flags_horizontal = SIZE_EXPAND_FILL
	size_flags_vertical = SIZE_EXPAND_FILL
	_timer.one_shot = true
	_timer.timeout.connect(_refresh_if_stale)
	add_child(_timer)
	visibility_changed.connect(_refresh_if_stale, CONNECT_DEFERRED)
	visibility_changed.connect(overlay_changed.emit)
	_build()


func mark_stale() -> void:
	_is_stale = true
	if _timer.is_inside_tree() and _timer.is_stopped():
		_timer.start(REFRESH_DELAY)


## Draws over the 3D view while the page is shown.
func draw_overlay(_pen: Pen) -> void:
	pass


## Gets the 3D view's events while the page is shown. Returns whether it has used one.
func take_input(_camera: Camera3D, _event: InputEvent) -> bool:
	return false


func is_live() -> bool:
	return is_visible_in_tree() and is_instance_valid(generator) and generator.is_inside_tree()


func _build() -> void:
	pass


func _refresh() -> void:
	pass


func _refresh_if_stale() -> void:
	if _is_stale and is_live():
		_is_stale = false
		_refresh()
