@tool
extends "page.gd"
## A track from the side, redder where it is steeper. Heights are stretched to fill the graph.

const Kinds := preload("../kinds.gd")

const SAMPLES := 600
const MARGIN := 10.0
const STEEPEST := 50.0

var heights := PackedFloat32Array()
var graph := Control.new()
var readout := Ui.note()

var _span := Ui.number("Up to", [1000, 1_000_000, 1000], 20_000, "px")
var _length := 1.0
var _range := Vector2.ZERO
var _pointed_at := NAN


func _build() -> void:
	name = "Profile"
	_span.exp_edit = true
	_span.value_changed.connect(mark_stale.unbind(1))
	graph.custom_minimum_size.y = Ui.scaled(120.0)
	graph.size_flags_vertical = SIZE_EXPAND_FILL
	graph.draw.connect(_draw_graph)
	graph.gui_input.connect(_on_graph_input)
	graph.mouse_exited.connect(_point_at.bind(NAN))
	readout.custom_minimum_size.y = Ui.scaled(48.0)
	Ui.fill(self, [_span, graph, readout])


func _refresh() -> void:
	_span.visible = Kinds.is_endless(generator)
	_length = _span.value if _span.visible else maxf(generator.length, 1.0)
	heights = generator.get_heights(0.0, _length, SAMPLES)
	var sorted := heights.duplicate()
	sorted.sort()
	_range = Vector2(sorted[0], sorted[-1]) if sorted else Vector2.ZERO
	_point_at(NAN)


func _on_graph_input(event: InputEvent) -> void:
	if event is InputEventMouseMotion and is_live():
		_point_at((event as InputEventMouseMotion).position.x / graph.size.x * _length)


func _point_at(x: float) -> void:
	_pointed_at = x
	if is_nan(x):
		readout.text = "%d px long, from %d to %d px high." % [_length, _range.x, _range.y]
	else:
		var facts := [x, generator.get_height(x), generator.get_slope(x)]
		readout.text = "At x = %d it is %d px high and slopes by %d°." % facts
	graph.queue_redraw()


func _draw_graph() -> void:
	graph.draw_style_box(
		get_theme_stylebox(&"normal", &"LineEdit"), Rect2(Vector2.ZERO, graph.size)
	)
	if heights.size() < 2:
		return
	var gentle := Ui.color(&"accent_color")
	var steep := Ui.color(&"error_color")
	var line := PackedVector2Array()
	var colors := PackedColorArray()
	var margin := Ui.scaled(MARGIN)
	for index: int in heights.size():
		var y := remap(
			heights[index], _range.x - 1.0, _range.y + 1.0, graph.size.y - margin, margin
		)
		line.append(Vector2(graph.size.x * index / (heights.size() - 1), y))
		var rise := absf(heights[index] - heights[maxi(index - 1, 0)])
		var slope := rad_to_deg(atan2(rise, _length / heights.size()))
		colors.append(gentle.lerp(steep, minf(slope / STEEPEST, 1.0) ** 2.0))
	var ground := line + PackedVector2Array([graph.size, Vector2(0.0, graph.size.y)])
	graph.draw_colored_polygon(ground, Color(gentle, 0.15))
	graph.draw_polyline_colors(line, colors, Ui.scaled(1.0), true)
	if not is_nan(_pointed_at):
		var x := _pointed_at / _length * graph.size.x
		graph.draw_line(Vector2(x, 0.0), Vector2(x, graph.size.y), Ui.color(&"font_color"))
