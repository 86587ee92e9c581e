@tool
extends VBoxContainer
## Progress with a cancel button while the generator works, and its statistics afterwards.

signal world_changed

const Ui := preload("../ui.gd")

const POLL_SECONDS := 0.25
## The keys of `get_stats` worth a designer's glance.
const COUNTS: Dictionary[String, String] = {"mesh_chunks": "chunks", "instances": "plants"}

var bar := ProgressBar.new()
var summary := Label.new()
var problem := Ui.note()
var cancel_button := Ui.button("", "Stop", "Stop generating.", _cancel)
var resume_button := Ui.button("", "Reload", "Generate again.", _resume)

var _generator: Node
var _ratio := 1.0
var _started_at := 0
var _seconds := 0.0


func _init(generator: Node) -> void:
	_generator = generator
	generator.connect(&"generation_progress", _on_progress)
	bar.max_value = 1.0
	bar.size_flags_vertical = SIZE_SHRINK_CENTER
	summary.text_overrun_behavior = TextServer.OVERRUN_TRIM_ELLIPSIS
	summary.mouse_filter = MOUSE_FILTER_PASS
	summary.self_modulate.a = 0.7
	problem.self_modulate.a = 1.0
	var row := Ui.row([Ui.wide(bar), Ui.wide(summary), cancel_button, resume_button])
	# The pages above must not jump when the bar comes and goes.
	row.custom_minimum_size.y = Ui.scaled(32.0)
	Ui.fill(self, [problem, row])
	var timer := Timer.new()
	timer.wait_time = POLL_SECONDS
	timer.autostart = true
	timer.timeout.connect(refresh)
	add_child(timer)


func _ready() -> void:
	problem.add_theme_color_override(&"font_color", Ui.color(&"warning_color"))
	refresh()


func refresh() -> void:
	if not is_instance_valid(_generator) or not _generator.is_inside_tree():
		return
	var stats: Dictionary = _generator.get_stats()
	# Asking would wait for the plan.
	if not stats.get("planning", false):
		var cause: String = _generator.get_settings_problem()
		problem.text = "Showing the last good settings. %s" % cause
		problem.visible = not cause.is_empty()
	var is_cancelled: bool = stats.get("cancelled", false)
	var is_working: bool = stats.get("pending", 0) > 0 and not is_cancelled
	bar.value = stats.get("progress", 1.0)
	bar.visible = is_working
	cancel_button.visible = is_working
	summary.visible = not is_working
	resume_button.visible = not is_working
	summary.text = "Stopped" if is_cancelled else _summarise(stats)
	stats.erase("cancelled")
	stats.erase("planning")
	var lines := stats.keys().map(
		func(key: String) -> String:
			return "%s: %s" % [key.capitalize(), String.num(stats[key], 2).trim_suffix(".0")]
	)
	summary.tooltip_text = "\n".join(lines)


func _summarise(stats: Dictionary) -> String:
	var parts := PackedStringArray()
	for key: String in COUNTS:
		if stats.has(key):
			parts.append("%s %s" % [_brief(stats[key]), COUNTS[key]])
	if _seconds > 0.0:
		parts.append("%.1f s" % _seconds)
	return " · ".join(parts)


func _brief(count: int) -> String:
	return str(count) if count < 10_000 else "%dk" % roundi(count / 1000.0)


## Progress only rises within one generation.
func _on_progress(ratio: float) -> void:
	if ratio <= _ratio:
		_started_at = Time.get_ticks_msec()
	# A generation that starts further on than the last had come is only noticed at its end.
	if ratio <= _ratio or ratio >= 1.0:
		world_changed.emit()
	_ratio = ratio
	_seconds = (Time.get_ticks_msec() - _started_at) / 1000.0


func _cancel() -> void:
	_generator.cancel_generation()
	_ratio = 1.0
	refresh()


func _resume() -> void:
	_generator.generate()
