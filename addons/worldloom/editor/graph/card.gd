@tool
extends GraphNode
## One node of a graph: its outputs, its inputs with their values, and a picture of what it gives.

signal value_chosen(input: String, value: Variant)
signal renamed_to(new_name: String)
signal subgraph_chosen(subgraph: WorldloomGraph)
signal unfolded

const Actions := preload("actions.gd")
const Fields := preload("fields.gd")
const Ui := preload("../ui.gd")

const WIDTH := 170.0
const PICTURE_SIDE := 96.0
## Later inputs are folded away while they have their defaults.
const ALWAYS_SHOWN := 4
const VARYING := Color(0.55, 0.78, 0.95)
const FIXED := Color(0.95, 0.78, 0.45)

## The names of its ports, by their indices.
var inputs: Array[String] = []
var outputs: Array[String] = []
## The control of each input that has no link.
var fields: Dictionary[String, Control] = {}
var picture := Ui.picture(Vector2.ONE * PICTURE_SIDE)
var mistake := Ui.note()

var _range := Label.new()
var _footer := VBoxContainer.new()
var _kind := Label.new()
var _names_for: Callable
var _shape := []
var _is_unfolded := false


func _init(node: String, names_for: Callable) -> void:
	name = node
	title = node
	_names_for = names_for
	custom_minimum_size.x = Ui.scaled(WIDTH)
	_kind.self_modulate.a = 0.55
	get_titlebar_hbox().add_child(_kind)
	_range.horizontal_alignment = HORIZONTAL_ALIGNMENT_CENTER
	_range.self_modulate.a = 0.6
	_range.clip_text = true
	picture.mouse_filter = MOUSE_FILTER_IGNORE
	mistake.self_modulate = Ui.color(&"error_color")
	mistake.custom_minimum_size.x = Ui.scaled(WIDTH)
	add_child(Ui.fill(_footer, [picture, _range, mistake]))
	gui_input.connect(_on_input)


## `node` and `kind` are as the graph lists them. The kind is empty if it is unknown.
func show_node(graph: WorldloomGraph, node: Dictionary, kind: Dictionary) -> void:
	var all: Array = kind.get("inputs", [])
	var shown := all.filter(_shows.bind(node, all))
	var read := Actions.named(graph.subgraphs, node.kind)
	if Actions.READS.has(node.kind):
		read = Actions.named(graph.parameters, node.values.get("name", ""))
	var shape := [node.kind, kind, shown, node.links.keys(), read]
	# A field that is being dragged or typed in must stay.
	if shape != _shape:
		_shape = shape
		_build(node, kind, shown, read)
	for input: Dictionary in shown:
		if fields.has(input.name):
			Fields.show(fields[input.name], node.values.get(input.name, input.default))
	if read is WorldloomParameter:
		Fields.show(fields.value, read.value)


func show_picture(image: Image) -> void:
	picture.texture = Ui.texture_of(image)
	if image != null:
		var limits: Vector2 = image.get_meta(&"range")
		_range.text = "%s to %s" % [_brief(limits.x), _brief(limits.y)]


func show_mistake(message: String) -> void:
	mistake.text = message
	mistake.visible = not message.is_empty()
	self_modulate = Color(1.6, 0.8, 0.8) if mistake.visible else Color.WHITE
	reset_size()


func _shows(input: Dictionary, node: Dictionary, all: Array) -> bool:
	var is_set: bool = node.values.has(input.name) or node.links.has(input.name)
	return (
		_is_unfolded or is_set or all.find(input) < ALWAYS_SHOWN or all.size() <= ALWAYS_SHOWN + 1
	)


func _build(node: Dictionary, kind: Dictionary, shown: Array, read: Resource) -> void:
	clear_all_slots()
	for child: Node in get_children():
		if child != _footer:
			remove_child(child)
			child.queue_free()
	fields.clear()
	inputs.clear()
	outputs.assign(kind.get("outputs", []))
	_kind.text = "" if String(name).begins_with(node.kind) else node.kind
	tooltip_text = kind.get("help", "")
	for output: String in outputs:
		var label := Fields.label(output)
		label.horizontal_alignment = HORIZONTAL_ALIGNMENT_RIGHT
		set_slot(_add_row(label), false, 0, VARYING, true, 0, VARYING)
	for input: Dictionary in shown:
		_add_input(input, node)
	if read != null:
		_add_row(_control_of(read))
	if _is_unfolded or shown.size() < kind.get("inputs", []).size():
		var more := Ui.button("Less" if _is_unfolded else "More", "", "", _toggle_fold)
		more.flat = true
		_add_row(more)
	picture.visible = not node.kind in ["comment", "number", "parameter", "seed"]
	_range.visible = picture.visible


func _add_input(input: Dictionary, node: Dictionary) -> void:
	var row: Control
	if node.links.has(input.name) or input.type == "position":
		row = Fields.label(input.name)
	else:
		var choose := func(value: Variant) -> void: value_chosen.emit(input.name, value)
		var has_names: bool = input.name == "name" and node.kind != "output"
		row = Fields.make(input, choose, _names_for.bind(node.kind) if has_names else Callable())
		fields[input.name] = row
	var index := _add_row(row)
	if not input.type in ["text", "choice"]:
		inputs.append(input.name)
		set_slot(index, true, 0, FIXED if input.type == "fixed" else VARYING, false, 0, VARYING)


func _control_of(read: Resource) -> Control:
	if read is WorldloomGraph:
		return Ui.button("Open", "Edit", "Edit the subgraph", subgraph_chosen.emit.bind(read))
	var inspect := EditorInterface.inspect_object.bind(read, "", true)
	if not read is WorldloomParameter:
		return Ui.button("Edit", "Edit", "Show it in the inspector", inspect)
	var choose := func(value: float) -> void: Actions.set_parameter(read, value)
	fields.value = Fields.make({"name": "value", "type": "number"}, choose, Callable())
	return Ui.row([fields.value, Ui.button("", "Edit", "Show it in the inspector", inspect)])


func _add_row(row: Control) -> int:
	add_child(row)
	move_child(_footer, -1)
	return get_child_count() - 2


func _toggle_fold() -> void:
	_is_unfolded = not _is_unfolded
	unfolded.emit()


func _on_input(event: InputEvent) -> void:
	var click := event as InputEventMouseButton
	if click != null and click.double_click and click.position.y < get_child(0).position.y:
		var dialog := ConfirmationDialog.new()
		var field := LineEdit.new()
		field.text = name
		field.select_all_on_focus = true
		dialog.title = "Rename Node"
		dialog.add_child(field)
		dialog.register_text_enter(field)
		dialog.confirmed.connect(func() -> void: renamed_to.emit(field.text.strip_edges()))
		Ui.ask(get_parent(), dialog)
		field.grab_focus()
		accept_event()


static func _brief(value: float) -> String:
	return String.num(value, 0 if absf(value) >= 100.0 else 2).trim_suffix(".0")
