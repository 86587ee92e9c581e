@tool
extends VBoxContainer
## Two side views of a world along one line: a graph of its layers, and a slice through its caves.

const LayerGraph := preload("layer_graph.gd")

## The widest and tallest slice that a world gives.
const MAX_SLICE_SIDE := 2048
const SKY_ABOVE_SLICE := 12
const MIN_SLICE_HEIGHT := 64

var _world: VoxelWorld

@onready var graph: LayerGraph = %Graph
@onready var slice: TextureRect = %Slice
@onready var _legend: HFlowContainer = %Legend
@onready var _cut: HSlider = %Cut


func _ready() -> void:
	_cut.value_changed.connect(_refresh.unbind(1))


func show_world(world: VoxelWorld) -> void:
	_world = world
	_refresh()


func _refresh() -> void:
	var width := clampi(_world.size.x, 1, MAX_SLICE_SIDE)
	var z := roundi(_cut.value * (_world.size.z - 1))
	(%CutPlace as Label).text = "Cut at z = %d" % z
	var bands := _world.get_layer_graph(0, width, z)
	for band: Dictionary in bands:
		band.name = "air" if band.block == 0 else band.name
	if _world.sea_enabled:
		bands.append(_sea_band(width))
	graph.show_bands(bands)
	_show_legend()
	var top := graph.highest + SKY_ABOVE_SLICE
	var height := mini(top - graph.lowest, MAX_SLICE_SIDE)
	_show_slice(_world.get_slice_image(Rect2i(0, top - height, width, height), z))


func _sea_band(width: int) -> Dictionary:
	var tops := PackedFloat32Array()
	tops.resize(width)
	tops.fill(_world.sea_level)
	return {"name": "sea", "color": Color.DODGER_BLUE, "tops": tops, "bottoms": []}


func _show_legend() -> void:
	for entry: Node in _legend.get_children():
		_legend.remove_child(entry)
		entry.queue_free()
	for line: LayerGraph.Line in graph.lines:
		var swatch := ColorRect.new()
		swatch.color = line.color
		swatch.custom_minimum_size = Vector2(14.0, 4.0)
		swatch.mouse_filter = MOUSE_FILTER_IGNORE
		swatch.size_flags_vertical = SIZE_SHRINK_CENTER
		var label := Label.new()
		label.text = line.title
		var entry := HBoxContainer.new()
		entry.mouse_entered.connect(func() -> void: graph.picked = line)
		entry.mouse_exited.connect(func() -> void: graph.picked = null)
		entry.add_child(swatch)
		entry.add_child(label)
		_legend.add_child(entry)


## Leaves out most of the empty sky, so that the caves come out larger.
func _show_slice(image: Image) -> void:
	if image == null:
		slice.texture = null
		return
	var sky := image.get_used_rect().position.y - SKY_ABOVE_SLICE
	sky = maxi(mini(sky, image.get_height() - MIN_SLICE_HEIGHT), 0)
	var shown := Rect2i(0, sky, image.get_width(), image.get_height() - sky)
	slice.texture = ImageTexture.create_from_image(image.get_region(shown))
