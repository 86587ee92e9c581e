@tool
extends VBoxContainer
## The bottom panel: chooses one of a generator's graphs, and shows it with its tools.

const Actions := preload("actions.gd")
const Canvas := preload("canvas.gd")
const History := preload("../history.gd")
const Owners := preload("owners.gd")
const Ui := preload("../ui.gd")

const TITLE := "Worldloom Graph"
const HINT := "Right-click to add a node. Double-click a title to rename it."

## Its seed and its names are used, whether or not it holds the graph that is shown.
var generator: Node:
	get:
		var node: Variant = _generator_of.call()
		return node if is_instance_valid(node) else null

var canvas := Canvas.new()

## The graphs that were left for one of their subgraphs.
var _trail: Array[WorldloomGraph] = []
## A graph that the generator did not hold when it was opened, such as one from the file system.
var _opened_alone: WorldloomGraph
var _listed: Array[WorldloomGraph] = []
var _generator_of: Callable
var _chooser := Ui.choice([])
var _back := Ui.button("", "Back", "Back to the graph that has this subgraph", _go_back)
var _new_layer := Ui.button("New Graph Layer", "New", "Add one to the world", _add_layer)
var _width := Ui.number("Pictures", [8, 65536, 1], 1024, "m")
var _status := Label.new()
var _tools := HBoxContainer.new()


func _init(generator_of: Callable) -> void:
	_generator_of = generator_of
	custom_minimum_size.y = Ui.scaled(320.0)
	_chooser.custom_minimum_size.x = Ui.scaled(150.0)
	_chooser.size_flags_horizontal = SIZE_FILL
	_chooser.item_selected.connect(func(index: int) -> void: open(_listed[index]))
	_width.custom_minimum_size.x = Ui.scaled(150.0)
	_width.exp_edit = true
	_width.tooltip_text = "How much of the world each node's picture shows"
	_status.clip_text = true
	_status.mouse_filter = MOUSE_FILTER_STOP
	var subgraphs := MenuButton.new()
	subgraphs.text = "Subgraph"
	subgraphs.get_popup().add_item("New")
	subgraphs.get_popup().add_item("From a File…")
	subgraphs.get_popup().index_pressed.connect(_add_subgraph)
	var add := Ui.button("Add Node", "Add", "Search for a node", canvas.find_node_to_add)
	var arrange := Ui.button("Arrange", "GridLayout", "Lay the nodes out again", canvas.arrange)
	Ui.fill(_tools, [add, subgraphs, arrange, _width])
	Ui.fill(self, [Ui.row([_back, _chooser, _new_layer, _tools, Ui.wide(_status)]), canvas])
	canvas.subgraph_chosen.connect(_enter)


func _process(_delta: float) -> void:
	if not is_visible_in_tree():
		return
	var graphs := Owners.graphs_in(generator)
	var top := canvas.graph if _trail.is_empty() else _trail[0]
	if top != null and not top in graphs and top == _opened_alone:
		graphs.append(top)
	if not top in graphs and (top != null or not graphs.is_empty()):
		open(null if graphs.is_empty() else graphs[0])
	elif graphs != _listed or _chooser.text != _title_of(top):
		_list(graphs, top)
	canvas.follow(generator, _width.value)
	_back.visible = not _trail.is_empty()
	_tools.visible = top != null
	_new_layer.disabled = not (generator is TerrainGenerator or generator is VoxelWorld)
	_show_status()


func open(graph: WorldloomGraph) -> void:
	_trail.clear()
	_opened_alone = null if graph in Owners.graphs_in(generator) else graph
	canvas.graph = graph
	if generator is TerrainGenerator or generator is VoxelWorld:
		_width.value = clampf(generator.size.x, 64.0, 4096.0)


func _list(graphs: Array[WorldloomGraph], shown: WorldloomGraph) -> void:
	_listed = graphs
	_chooser.clear()
	for graph: WorldloomGraph in graphs:
		_chooser.add_item(_title_of(graph))
	_chooser.select(graphs.find(shown))


func _title_of(graph: WorldloomGraph) -> String:
	return "" if graph == null else graph.name


func _show_status() -> void:
	var text := HINT if _trail.is_empty() else "In the subgraph %s." % canvas.graph.name
	if canvas.graph == null:
		text = "Select a landscape or a block world, and add a graph layer to it."
	elif not canvas.problem.is_empty():
		text = "%s: %s" % [canvas.problem.node, canvas.problem.message]
	if _status.text != text.trim_prefix(": "):
		_status.text = text.trim_prefix(": ")
		_status.tooltip_text = _status.text
		var color := &"font_placeholder_color" if canvas.problem.is_empty() else &"error_color"
		_status.add_theme_color_override(&"font_color", Ui.color(color))


func _add_layer() -> void:
	var layer := Owners.new_layer(generator)
	var layers: Array = generator.layers.duplicate()
	layers.append(layer)
	History.set_property("Add Graph Layer", generator, &"layers", layers)
	open(layer.get(&"graph"))


func _add_subgraph(choice: int) -> void:
	if choice == 0:
		canvas.add_subgraph(Actions.new_subgraph(canvas.graph))
		return
	var add := func(path: String) -> void:
		var subgraph := load(path) as WorldloomGraph
		if subgraph == null:
			Ui.warn("%s is not a WorldloomGraph." % path)
		else:
			canvas.add_subgraph(subgraph)
	Ui.ask_for_file(self, "Add a Subgraph", ["*.tres, *.res"], "", add, true)


func _enter(subgraph: WorldloomGraph) -> void:
	_trail.append(canvas.graph)
	canvas.graph = subgraph


func _go_back() -> void:
	canvas.graph = _trail.pop_back()
