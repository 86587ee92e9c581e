@tool
extends ConfirmationDialog
## Shows a heightmap file, asks what its pixels mean, and imports it as one undo step.

const History := preload("../history.gd")
const Ui := preload("../ui.gd")
const View := preload("../view.gd")

const FILTERS: Array[String] = [
	"*.png,*.exr,*.tif,*.tiff,*.webp,*.r16,*.raw,*.r32,*.hgt,*.asc,*.bil,*.flt,*.xyz;Heightmaps",
	"*.zip,*.gz,*.tgz;Compressed downloads",
]
const ENCODINGS := {
	"": "Values: work it out",
	"fraction": "From black to white",
	"metres": "Metres",
	"feet": "Feet",
	"terrain_rgb": "Terrain-RGB colours",
	"terrarium": "Terrarium colours",
}
const RAW_EXTENSIONS: Array[String] = ["r16", "raw", "r32"]
const BYTE_ORDERS: Array[String] = ["", "little", "big"]
const MAX_WORLD_SIDE := 65536
## The relief that is first offered, as a share of the map's width.
const USUAL_RELIEF := 0.15

var picture := Ui.picture(Vector2(256.0, 256.0))
var facts := Ui.note()
var doubt := Ui.note()
var encoding := Ui.choice(ENCODINGS.values())
var lowest := Ui.number("Black is", [-100_000, 100_000, 0.01], 0, "m")
var highest := Ui.number("White is", [-100_000, 100_000, 0.01], 0, "m")
var pixel_size := Ui.number("A pixel is", [0.01, 1000, 0.001], 1, "m")
var raw_width := Ui.number("Width (0: work it out)", [0, 16385, 1], 0, "px")
var byte_order := Ui.choice(["Byte order: work it out", "Little-endian (PC)", "Big-endian (Mac)"])

var _terrain: TerrainGenerator
var _path: String
var _preview := {}
## How much deeper than wide a survey's cells are.
var _cell_aspect := 1.0
var _reread := Timer.new()


func _init(terrain: TerrainGenerator, path: String) -> void:
	_terrain = terrain
	_path = path
	title = "Import %s" % path.get_file()
	ok_button_text = "Import"
	var fields := [encoding, doubt, lowest, highest, pixel_size, raw_width, byte_order, facts]
	var column := Ui.fill(VBoxContainer.new(), fields)
	facts.custom_minimum_size.x = Ui.scaled(300.0)
	doubt.custom_minimum_size.x = facts.custom_minimum_size.x
	doubt.add_theme_color_override(
		&"font_color", EditorInterface.get_editor_theme().get_color(&"warning_color", &"Editor")
	)
	add_child(Ui.row([picture, Ui.wide(column)]))
	for field: EditorSpinSlider in [lowest, highest, pixel_size]:
		field.hide_slider = true
		field.value_changed.connect(_describe.unbind(1))
	raw_width.visible = path.get_extension().to_lower() in RAW_EXTENSIONS
	byte_order.visible = raw_width.visible
	# Each value of a dragged field would read the whole file.
	_reread.one_shot = true
	_reread.timeout.connect(read_file)
	add_child(_reread)
	raw_width.value_changed.connect(func(_width: float) -> void: _reread.start(0.3))
	byte_order.item_selected.connect(read_file.unbind(1))
	encoding.item_selected.connect(read_file.unbind(1))
	confirmed.connect(_import)
	read_file()
	var cell: Vector2 = _preview.get("cell_size", Vector2.ZERO)
	if cell != Vector2.ZERO:
		_cell_aspect = cell.y / cell.x
		pixel_size.value = cell.x
		_describe()


func read_file() -> void:
	var order := BYTE_ORDERS[byte_order.selected]
	_preview = _terrain.preview_heightmap(_path, int(raw_width.value), order, _chosen_encoding())
	picture.texture = Ui.texture_of(_preview.get("image"))
	var cause: String = _preview.get("doubt", "")
	doubt.text = "Check the choice above: %s." % cause
	doubt.visible = not cause.is_empty()
	if encoding.selected == 0 and not _preview.is_empty():
		encoding.set_item_text(0, "%s (worked out)" % ENCODINGS[_preview.encoding])
	if _preview.is_empty() and "raw_" in _terrain.get_last_error():
		raw_width.show()
		byte_order.show()
	if _preview.is_empty():
		facts.text = _terrain.get_last_error()
	elif lowest.value == highest.value:
		var stored: Vector2 = _preview.get("stored_range", Vector2.ZERO)
		var usual := Vector2(0.0, ceilf(_preview.size.x * USUAL_RELIEF))
		lowest.value = (usual if stored == Vector2.ZERO else stored).x
		highest.value = (usual if stored == Vector2.ZERO else stored).y
	_describe()


func _describe() -> void:
	get_ok_button().disabled = true
	if _preview.is_empty():
		return
	lowest.visible = not _preview.is_in_metres
	highest.visible = lowest.visible
	var heights: Vector2 = _preview.range
	if not _preview.is_in_metres:
		heights = Vector2.ONE * lowest.value + heights * (highest.value - lowest.value)
	var world := _world_size()
	if lowest.visible and lowest.value >= highest.value:
		facts.text = "White must be higher than black."
	elif maxi(world.x, world.y) > MAX_WORLD_SIDE:
		facts.text = "A world is at most %d m across. Make the pixels smaller." % MAX_WORLD_SIDE
	else:
		get_ok_button().disabled = false
		facts.text = "%d × %d pixels make " % [_preview.size.x, _preview.size.y]
		facts.text += "%d × %d m, from %d to %d m high." % [world.x, world.y, heights.x, heights.y]
		facts.text += "\nIt replaces the layers. Surfaces, plants and brush strokes stay."


func _chosen_encoding() -> String:
	return ENCODINGS.keys()[encoding.selected]


func _cell_size() -> Vector2:
	return Vector2(1.0, _cell_aspect) * pixel_size.value


func _world_size() -> Vector2i:
	return Vector2i(Vector2(_preview.size - Vector2i.ONE) * _cell_size()).maxi(1)


func _import() -> void:
	if not _reread.is_stopped():
		read_file()
	if get_ok_button().disabled:
		Ui.warn(facts.text)
	elif History.change_settings("Import a heightmap", _terrain, _replace_layers):
		View.frame(_terrain)


func _replace_layers() -> Error:
	var heights := Vector2(lowest.value, highest.value) if lowest.visible else Vector2.ZERO
	var order := BYTE_ORDERS[byte_order.selected]
	var result := _terrain.import_heightmap(
		_path, heights.x, heights.y, int(raw_width.value), order, _preview.encoding
	)
	if result == OK:
		_terrain.layers[0].pixel_size = _cell_size()
		# Beyond an endless world's map, its border pixels would run on as stripes.
		_terrain.layers[0].edge = TerrainHeightmapLayer.EDGE_MIRROR
		_terrain.size = _world_size()
	return result as Error
