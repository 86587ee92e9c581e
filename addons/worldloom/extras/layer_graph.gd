@tool
extends Control
## Draws the top of each layer as a coloured line, and its underside as a fainter one.

## The scale moves in steps of this, so that a line visibly follows its slider.
const HEIGHT_STEP := 32
const MAX_GRID_LINES := 8
const MARGIN := 8.0
const MIN_LUMINANCE := 0.3
const MIN_COLOR_DISTANCE := 0.25
## For layers whose block is too dark to see, or looks like an earlier one.
const SPARE_COLORS: Array[Color] = [
	Color.GOLD,
	Color.ORCHID,
	Color.TOMATO,
	Color.MEDIUM_SLATE_BLUE,
	Color.GREEN_YELLOW,
	Color.DEEP_PINK,
	Color.DARK_ORANGE,
	Color.LIGHT_PINK,
]

var lines: Array[Line] = []
## The heights at the bottom and the top of the graph, in blocks.
var lowest := 0
var highest := HEIGHT_STEP
## The others fade while this is not null.
var picked: Line:
	set(value):
		picked = value
		queue_redraw()


class Line:
	var title: String
	var color: Color
	var tops: PackedFloat32Array
	var bottoms: PackedFloat32Array


func _draw() -> void:
	draw_style_box(get_theme_stylebox(&"normal", &"LineEdit"), Rect2(Vector2.ZERO, size))
	# Backwards, so that the grass is not hidden by the soil just under it.
	for index: int in range(lines.size() - 1, -1, -1):
		var line := lines[index]
		var alpha := 1.0 if picked == null or picked == line else 0.12
		_draw_heights(line.bottoms, Color(line.color, alpha * 0.4))
		_draw_heights(line.tops, Color(line.color, alpha))
	_draw_grid()


## Takes what [method VoxelWorld.get_layer_graph] returns.
func show_bands(bands: Array[Dictionary]) -> void:
	lines.clear()
	picked = null
	var counts: Dictionary[String, int] = {}
	for band: Dictionary in bands:
		var line := Line.new()
		line.title = band.name.capitalize()
		counts[line.title] = counts.get(line.title, 0) + 1
		if counts[line.title] > 1:
			line.title += " %d" % counts[line.title]
		line.color = _distinct_color(band.color)
		line.tops = band.tops
		line.bottoms = band.bottoms
		lines.append(line)
	_fit_heights()
	queue_redraw()


func _distinct_color(wanted: Color) -> Color:
	for color: Color in [wanted] + SPARE_COLORS:
		if color.get_luminance() > MIN_LUMINANCE and not lines.any(_looks_like.bind(color)):
			return color
	return SPARE_COLORS[lines.size() % SPARE_COLORS.size()]


func _looks_like(line: Line, color: Color) -> bool:
	var difference := line.color - color
	return Vector3(difference.r, difference.g, difference.b).length() < MIN_COLOR_DISTANCE


## Below zero there is seldom anything to see, so the graph goes there only to keep a line in it.
func _fit_heights() -> void:
	var least := 0.0
	var most := 0.0
	for line: Line in lines:
		var peak := -INF
		for height: float in line.tops:
			if height > peak:
				peak = height
		if is_finite(peak):
			least = minf(least, peak)
			most = maxf(most, peak)
	lowest = floori(least / HEIGHT_STEP) * HEIGHT_STEP
	highest = (floori(most / HEIGHT_STEP) + 1) * HEIGHT_STEP


func _draw_grid() -> void:
	var color := Color(get_theme_color(&"font_color", &"Label"), 0.7)
	var halo := Color.BLACK if color.get_luminance() > 0.5 else Color.WHITE
	var font_size := roundi(11.0 * get_theme_default_base_scale())
	var line_count := clampf(size.y / (2.0 * font_size), 1.0, MAX_GRID_LINES)
	var spacing := nearest_po2(ceili((highest - lowest) / line_count))
	for height: int in range(lowest, highest + 1, spacing):
		var y := _to_pixels(height)
		draw_line(Vector2(0.0, y), Vector2(size.x, y), Color(color, 0.12))
		var place := Vector2(4.0, y + 4.0)
		var font := get_theme_default_font()
		var text := "%d" % height
		draw_string_outline(font, place, text, HORIZONTAL_ALIGNMENT_LEFT, -1, font_size, 6, halo)
		draw_string(font, place, text, HORIZONTAL_ALIGNMENT_LEFT, -1, font_size, color)


## The line breaks where a height is NaN, as between islands.
func _draw_heights(heights: PackedFloat32Array, color: Color) -> void:
	var run := PackedVector2Array()
	for column: int in heights.size() + 1:
		if column < heights.size() and not is_nan(heights[column]):
			var x := size.x * (column + 0.5) / heights.size()
			run.append(Vector2(x, _to_pixels(heights[column])))
			continue
		if run.size() > 1:
			draw_polyline(run, color, 1.0, true)
		run.clear()


func _to_pixels(height: float) -> float:
	return remap(height, lowest, highest, size.y - MARGIN, MARGIN)
