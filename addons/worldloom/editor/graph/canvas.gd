@tool
extends GraphEdit
## Shows a graph as cards and wires, and turns what is done to them into changes of the graph.
## It only ever follows the graph, so undo, the inspector and scripts all show alike.

signal subgraph_chosen(subgraph: WorldloomGraph)

const Actions := preload("actions.gd")
const Card := preload("card.gd")
const Finder := preload("finder.gd")
const Layout := preload("layout.gd")
const Owners := preload("owners.gd")
const Ui := preload("../ui.gd")

## How long each frame may spend on the cards' pictures, in microseconds.
const PICTURE_BUDGET := 4000

var graph: WorldloomGraph:
	set(value):
		graph = value
		_seen = []
		_needs_framing = true
		for name: String in cards.keys():
			_drop(name)

## As WorldloomGraph.get_problem gives it.
var problem := {}
var cards: Dictionary[String, Card] = {}
var finder := Finder.new()

var _generator: Node
var _seen := []
var _unpictured: Array[String] = []
var _needs_framing := false
var _to_select := []


func _init() -> void:
	size_flags_vertical = SIZE_EXPAND_FILL
	right_disconnects = true
	show_arrange_button = false
	show_grid_buttons = false
	minimap_enabled = false
	snapping_enabled = false
	add_child(finder)
	popup_request.connect(find_node_to_add)
	connection_to_empty.connect(_on_wire_dropped)
	connection_request.connect(_on_wire_made)
	disconnection_request.connect(_on_wire_taken)
	end_node_move.connect(_change.bind("Move Nodes", func() -> bool: return true))
	delete_nodes_request.connect(func(_names: Array) -> void: _delete())
	copy_nodes_request.connect(_copy)
	cut_nodes_request.connect(_copy)
	cut_nodes_request.connect(_delete)
	paste_nodes_request.connect(func() -> void: _paste(get_local_mouse_position()))
	duplicate_nodes_request.connect(_duplicate)


## Is called in each frame. The pictures show `width` metres from the generator's origin.
func follow(generator: Node, width: float) -> void:
	_generator = generator
	var world_seed: int = 0 if generator == null else generator.get(&"seed")
	var state := [_fingerprint(graph), world_seed, width, null if graph == null else graph.layout]
	if state != _seen:
		_seen = state.duplicate(true)
		_show_graph()
	var deadline := Time.get_ticks_usec() + PICTURE_BUDGET
	while not _unpictured.is_empty() and Time.get_ticks_usec() < deadline:
		var node: String = _unpictured.pop_front()
		cards[node].show_picture(graph.get_preview(node, Vector2.ZERO, width, 96, world_seed))


## Opens the search. `source` is the output that the new node is to read.
func find_node_to_add(at := size / 3.0, source := "") -> void:
	if graph != null:
		finder.open(graph.get_node_kinds(), get_screen_position() + at, _add.bind(at, source))


func add_subgraph(subgraph: WorldloomGraph) -> void:
	var add := func() -> bool:
		if not subgraph in graph.subgraphs:
			graph.subgraphs = graph.subgraphs + [subgraph]
		return _place(graph.add_node(subgraph.name), size / 3.0)
	_change("Add Subgraph", add)


func arrange() -> void:
	Layout.place(cards, graph.get_node_list(), {})
	_change("Arrange Nodes", func() -> bool: return true)
	_frame()


func _show_graph() -> void:
	var nodes := {} if graph == null else graph.get_node_list()
	var kinds := {} if graph == null else graph.get_node_kinds()
	problem = {} if graph == null else graph.get_problem()
	clear_connections()
	for name: String in cards.keys():
		if not nodes.has(name):
			_drop(name)
	for name: String in nodes:
		if not cards.has(name):
			_make_card(name)
		cards[name].show_node(graph, nodes[name], kinds.get(nodes[name].kind, {}))
		cards[name].show_mistake(problem.message if problem.get("node") == name else "")
		if not _to_select.is_empty():
			cards[name].selected = name in _to_select
		# Those that are waiting keep their turn, so that all follow while a number is dragged.
		if not name in _unpictured:
			_unpictured.append(name)
	_to_select = []
	for name: String in nodes:
		for input: String in nodes[name].links:
			_show_wire(nodes[name].links[input], name, input)
	if not problem.is_empty():
		_unpictured.clear()
	if graph != null:
		Layout.place(cards, nodes, graph.layout)
	if _needs_framing:
		_needs_framing = false
		_frame.call_deferred()


func _show_wire(link: String, node: String, input: String) -> void:
	var source := link.get_slice(".", 0)
	if cards.has(source) and input in cards[node].inputs:
		var output := cards[source].outputs.find(link.get_slice(".", 1)) if "." in link else 0
		if output >= 0 and output < cards[source].outputs.size():
			connect_node(source, output, node, cards[node].inputs.find(input))


func _make_card(name: String) -> void:
	var card := Card.new(name, _names_for)
	card.value_chosen.connect(_on_value_chosen.bind(name))
	card.renamed_to.connect(_rename.bind(name))
	card.subgraph_chosen.connect(subgraph_chosen.emit, CONNECT_DEFERRED)
	card.unfolded.connect(func() -> void: _seen = [])
	add_child(card)
	cards[name] = card


func _drop(name: String) -> void:
	clear_connections()
	remove_child(cards[name])
	cards[name].queue_free()
	cards.erase(name)
	_unpictured.erase(name)


func _frame() -> void:
	var bounds := Layout.bounds_of(cards.values())
	zoom = clampf(minf(size.x / (bounds.size.x + 80.0), size.y / (bounds.size.y + 80.0)), 0.6, 1.0)
	scroll_offset = (bounds.position - Vector2(30.0, 60.0)) * zoom


## Cards that were only laid out get their places stored with the first change.
func _change(title: String, work: Callable, merge := false) -> void:
	var whole := func() -> bool:
		graph.layout = Layout.of(cards)
		return work.call()
	if graph != null:
		Actions.change(graph, title, whole, merge)


func _add(kind: String, at: Vector2, source: String) -> void:
	var add := func() -> bool:
		var names := _names_for(kind) if Owners.NAMED.has(kind) else []
		var node := Actions.add_node(graph, kind, "" if names.is_empty() else names[0])
		for input: Dictionary in graph.get_node_kinds()[kind].inputs if source else []:
			if input.type in ["number", "position"]:
				graph.connect_nodes(source, node, input.name)
				break
		return _place(node, at)
	_change("Add Node", add)
	grab_focus()


func _place(node: String, at: Vector2) -> bool:
	if not node.is_empty():
		graph.layout[node] = Vector2i(_in_layout(at))
		_to_select = [node]
	return not node.is_empty()


func _in_layout(at: Vector2) -> Vector2:
	return (at + scroll_offset) / zoom / Ui.scaled(1.0)


func _rename(new_name: String, node: String) -> void:
	_change("Rename Node", func() -> bool: return graph.rename_node(node, new_name) == OK)


func _selected() -> Array:
	return cards.keys().filter(func(name: String) -> bool: return cards[name].selected)


func _delete() -> void:
	var remove := func(node: String) -> bool: return graph.remove_node(node) == OK
	_change("Delete Nodes", func() -> bool: return _selected().all(remove))


func _copy() -> void:
	if not _selected().is_empty():
		Actions.copy(graph, _selected(), Layout.of(cards))


func _paste(at: Vector2) -> void:
	var paste := func() -> bool:
		_to_select = Actions.paste(graph, _in_layout(at.clamp(Vector2.ZERO, size * 0.8)))
		return not _to_select.is_empty()
	if Actions.can_paste():
		_change("Paste Nodes", paste)


func _duplicate() -> void:
	var chosen := _selected().map(func(name: String) -> Card: return cards[name])
	if not chosen.is_empty():
		_copy()
		_paste(Layout.bounds_of(chosen).position * zoom - scroll_offset + Vector2(40.0, 40.0))


## What the `name` input of a node of this kind can be.
func _names_for(kind: String) -> Array:
	if Owners.NAMED.has(kind):
		return Owners.names_in(_generator if is_instance_valid(_generator) else null, kind)
	var fits := func(it: Variant) -> bool: return it is Object and it.is_class(Actions.READS[kind])
	return graph.parameters.filter(fits).map(func(it: Resource) -> String: return it.get(&"name"))


func _on_value_chosen(input: String, value: Variant, node: String) -> void:
	var work := func() -> bool: return graph.set_value(node, input, value) == OK
	_change("Set %s of %s" % [input, node], work, true)


func _on_wire_made(source: String, output: int, node: String, input: int) -> void:
	var link := "%s.%s" % [source, cards[source].outputs[output]]
	var port := cards[node].inputs[input]
	_change("Connect Nodes", func() -> bool: return graph.connect_nodes(link, node, port) == OK)


func _on_wire_taken(_source: String, _output: int, node: String, input: int) -> void:
	var port := cards[node].inputs[input]
	_change("Disconnect Nodes", func() -> bool: return graph.set_value(node, port, null) == OK)


func _on_wire_dropped(source: String, output: int, at: Vector2) -> void:
	find_node_to_add(at, "%s.%s" % [source, cards[source].outputs[output]])


## Changes whenever the graph would give something else. Its Resources send no signal through it.
static func _fingerprint(item: Variant, depth := 0) -> int:
	var parts := []
	if item is WorldloomGraph and depth < 5:
		parts = [item.name, item.nodes]
		for inner: Variant in item.parameters + item.subgraphs:
			parts.append(_fingerprint(inner, depth + 1))
	elif item is Resource:
		parts = [&"name", &"value", &"image", &"repeat"].map(item.get)
		if item.get(&"curve") is Curve:
			parts.append(item.get(&"curve").get(&"_data"))
	return parts.hash()
