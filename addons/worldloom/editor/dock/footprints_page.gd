@tool
extends "page.gd"
## The GeoJSON file of a district, and its footprints as a map.

const History := preload("../history.gd")
const Outline := preload("../tools/outline.gd")
const View := preload("../view.gd")

const FILTERS: Array[String] = ["*.geojson,*.json;GeoJSON"]

var sheet := Control.new()
var readout := Ui.note()

var _outlines: Array[PackedVector2Array] = []
var _area := Rect2()


func import_from(path: String) -> void:
	var change := Callable(generator, &"import_geojson").bind(path)
	if History.change_settings("Import footprints", generator, change):
		View.frame(generator)


func _build() -> void:
	name = "Footprints"
	var tip := "Raises the buildings of a file, such as an export of OpenStreetMap."
	sheet.custom_minimum_size.y = Ui.scaled(120.0)
	sheet.size_flags_vertical = SIZE_EXPAND_FILL
	sheet.draw.connect(_draw_sheet)
	Ui.fill(self, [Ui.button("Import GeoJSON…", "Load", tip, _ask_for_file), sheet, readout])


func _refresh() -> void:
	var footprints: Array = generator.get_footprints()
	var measured := 0
	_outlines.clear()
	_area = Rect2()
	for footprint: Dictionary in footprints:
		_outlines.append(footprint.outline)
		_area = _area.merge(Outline.bounds(footprint.outline))
		measured += int(footprint.height > 0.0)
	readout.text = "%d footprints, %d with a height." % [footprints.size(), measured]
	sheet.queue_redraw()


func _draw_sheet() -> void:
	sheet.draw_style_box(
		get_theme_stylebox(&"normal", &"LineEdit"), Rect2(Vector2.ZERO, sheet.size)
	)
	if not _area.has_area():
		return
	var fit := 0.94 * sheet.size / _area.size
	var zoom := Vector2.ONE * minf(fit.x, fit.y)
	var to_pixels := Transform2D(0.0, zoom, 0.0, sheet.size / 2.0 - _area.get_center() * zoom)
	for outline: PackedVector2Array in _outlines:
		sheet.draw_polyline(to_pixels * (outline + outline.slice(0, 1)), Ui.color(&"accent_color"))


func _ask_for_file() -> void:
	Ui.ask_for_file(self, "Import footprints", FILTERS, "", import_from)
