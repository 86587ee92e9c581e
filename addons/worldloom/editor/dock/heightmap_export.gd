@tool
extends ConfirmationDialog
## Shows the region that is to be written as a heightmap, and asks for its format and range.

const Ui := preload("../ui.gd")

const FORMATS: Dictionary[String, String] = {
	"png": "PNG, 16 bits",
	"exr": "EXR, in metres",
	"r16": "Raw, 16 bits, little-endian",
	"r32": "Raw floats in metres, little-endian",
}
const IN_METRES: Array[String] = ["exr", "r32"]
const PREVIEW_SIDE := 256.0

var picture := Ui.picture(Vector2.ONE * PREVIEW_SIDE)
var format := Ui.choice(FORMATS.values())
var lowest := Ui.number("Black is", [-100_000, 100_000, 0.01], 0, "m")
var highest := Ui.number("White is", [-100_000, 100_000, 0.01], 0, "m")

var _terrain: TerrainGenerator
var _area: Rect2i


## `region` is in metres. The file has a pixel on each of its edges, so it imports at the same size.
func _init(terrain: TerrainGenerator, region: Rect2i) -> void:
	_terrain = terrain
	_area = region.grow_individual(0, 0, 1, 1)
	title = "Export a heightmap"
	ok_button_text = "Choose a file…"
	var pixels := Vector2(region.size) * PREVIEW_SIDE / region.size[region.size.max_axis_index()]
	picture.texture = Ui.texture_of(
		terrain.get_map_image(region, Vector2i(pixels).maxi(1), "relief", 0)
	)
	var heights := terrain.get_height_range(_area)
	lowest.value = floorf(heights.x)
	highest.value = floorf(heights.y) + 1.0
	lowest.hide_slider = true
	highest.hide_slider = true
	var facts := Ui.note("%d × %d pixels, a metre each." % [_area.size.x, _area.size.y])
	facts.custom_minimum_size.x = Ui.scaled(300.0)
	add_child(Ui.row([picture, Ui.fill(VBoxContainer.new(), [format, lowest, highest, facts])]))
	format.item_selected.connect(_show_range.unbind(1))
	confirmed.connect(_ask_for_file)


## Writes to the path that it is given. It holds its own values, and so outlives this dialog.
func writer() -> Callable:
	return _write.bind(_terrain, _area, Vector2(lowest.value, highest.value))


static func _write(path: String, terrain: TerrainGenerator, area: Rect2i, heights: Vector2) -> void:
	Ui.wrote(terrain, terrain.export_heightmap(path, area, heights.x, heights.y), path)


func _extension() -> String:
	return FORMATS.keys()[format.selected]


func _show_range() -> void:
	lowest.visible = not _extension() in IN_METRES
	highest.visible = lowest.visible


func _ask_for_file() -> void:
	var filters := ["*.%s;%s" % [_extension(), FORMATS[_extension()].get_slice(",", 0)]]
	Ui.ask_for_file.call_deferred(get_parent(), title, filters, "heights." + _extension(), writer())
