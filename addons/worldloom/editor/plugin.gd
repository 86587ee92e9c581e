@tool
extends EditorPlugin
## Follows the selection: gives its generator to the dock, and the 3D view's input to its tool.

const BlockIds := preload("block_ids.gd")
const Brush := preload("tools/brush.gd")
const Dock := preload("dock/dock.gd")
const GraphOpener := preload("graph/opener.gd")
const GraphPanel := preload("graph/panel.gd")
const Handles := preload("placing/handles.gd")
const Kinds := preload("kinds.gd")
const Pen := preload("tools/pen.gd")
const Startup := preload("startup.gd")
const View := preload("view.gd")
const ViewportTool := preload("tools/viewport_tool.gd")

const TOOLS: Dictionary[String, GDScript] = {
	"TerrainGenerator": preload("tools/terrain_brush.gd"),
	"VoxelWorld": preload("tools/voxel_brush.gd"),
	"BuildingGenerator": preload("tools/footprint_handles.gd"),
}

var dock: Dock
var graph_panel: GraphPanel
## For the things on the dock's landscape.
var handles: Handles
## The tool of the selected generator, if it has one.
var viewport_tool: ViewportTool

## By class, so that a brush keeps its size from one node to the next.
var _tools: Dictionary[String, ViewportTool] = {}
var _block_ids := BlockIds.new()
var _graph_opener := GraphOpener.new()


func _enter_tree() -> void:
	add_inspector_plugin(_block_ids)
	dock = Dock.new()
	dock.overlay_changed.connect(update_overlays)
	dock.tool_taken.connect(_put_brush_down)
	handles = Handles.new()
	handles.hide()
	handles.overlay_changed.connect(update_overlays)
	add_child(handles)
	EditorInterface.get_selection().selection_changed.connect(update_overlays)
	add_control_to_dock(DOCK_SLOT_LEFT_BR, dock)
	graph_panel = GraphPanel.new(dock.get.bind(&"generator"))
	add_control_to_bottom_panel(graph_panel, GraphPanel.TITLE)
	add_inspector_plugin(_graph_opener)
	_graph_opener.chosen.connect(open_graph)
	EditorInterface.get_inspector().edited_object_changed.connect(_open_inspected_graph)
	scene_changed.connect(_on_scene_changed)
	_on_scene_changed(EditorInterface.get_edited_scene_root())
	for node: Node in EditorInterface.get_selection().get_selected_nodes():
		if _handles(node):
			_edit(node)


func _exit_tree() -> void:
	_use_tool_of(null)
	for unused: ViewportTool in _tools.values():
		unused.free()
	_tools.clear()
	handles.free()
	EditorInterface.get_selection().selection_changed.disconnect(update_overlays)
	scene_changed.disconnect(_on_scene_changed)
	remove_inspector_plugin(_block_ids)
	EditorInterface.get_inspector().edited_object_changed.disconnect(_open_inspected_graph)
	_graph_opener.chosen.disconnect(open_graph)
	remove_inspector_plugin(_graph_opener)
	remove_control_from_bottom_panel(graph_panel)
	graph_panel.free()
	remove_control_from_docks(dock)
	dock.free()


func _enable_plugin() -> void:
	Startup.note_choice(true)
	dock.come_forward.call_deferred()


func _disable_plugin() -> void:
	Startup.note_choice(false)


func _handles(object: Object) -> bool:
	return Kinds.generator_of(object) != null


## The dock keeps its generator when something else is selected, but the tool goes.
func _edit(object: Object) -> void:
	var generator := Kinds.generator_of(object)
	_use_tool_of(generator)
	if generator != null:
		dock.generator = generator
		dock.come_forward()
		View.frame_if_untouched(generator)


func _forward_3d_gui_input(camera: Camera3D, event: InputEvent) -> int:
	var is_used := viewport_tool != null and viewport_tool.take_input(camera, event)
	if not is_used and _aim_handles():
		is_used = dock.take_input(camera, event) or handles.take_input(camera, event)
	return AFTER_GUI_INPUT_STOP if is_used else AFTER_GUI_INPUT_PASS


func _forward_3d_force_draw_over_viewport(overlay: Control) -> void:
	var has_tool := viewport_tool != null and viewport_tool.is_usable()
	if _aim_handles():
		handles.draw_overlay(Pen.new(overlay, handles.generator))
	if has_tool or _aim_handles():
		var pen := Pen.new(overlay, viewport_tool.generator if has_tool else handles.generator)
		dock.draw_overlay(pen)
		if has_tool:
			viewport_tool.draw_overlay(pen)


## A stroke must be complete before the scene is saved or played.
func _apply_changes() -> void:
	if viewport_tool != null:
		viewport_tool.finish()
	handles.finish()


func open_graph(graph: WorldloomGraph) -> void:
	graph_panel.open(graph)
	make_bottom_panel_item_visible(graph_panel)


## Returns whether the dock has a sound landscape, and the mouse has no brush.
func _aim_handles() -> bool:
	var terrain := dock.generator as TerrainGenerator if is_instance_valid(dock.generator) else null
	if not is_instance_valid(handles.generator) or handles.generator != terrain:
		handles.generator = terrain
	handles.shows_all = dock.is_showing("Place")
	var has_brush: bool = viewport_tool is Brush and viewport_tool.mode != Brush.NONE
	return handles.is_usable() and not has_brush and terrain.get_settings_problem().is_empty()


func _put_brush_down() -> void:
	if viewport_tool is Brush:
		viewport_tool.mode = Brush.NONE


func _open_inspected_graph() -> void:
	var graph := EditorInterface.get_inspector().get_edited_object() as WorldloomGraph
	if graph != null:
		open_graph(graph)


func _on_scene_changed(root: Node) -> void:
	if dock.generator == null or not dock.generator.is_inside_tree():
		dock.generator = Kinds.first_generator(root)


func _use_tool_of(generator: Node) -> void:
	if viewport_tool != null:
		if viewport_tool.is_usable() and viewport_tool.generator == generator:
			return
		viewport_tool.generator = null
		remove_control_from_container(CONTAINER_SPATIAL_EDITOR_BOTTOM, viewport_tool)
	viewport_tool = _tool_for(generator)
	if viewport_tool != null:
		add_control_to_container(CONTAINER_SPATIAL_EDITOR_BOTTOM, viewport_tool)
		viewport_tool.generator = generator
	update_overlays()


func _tool_for(generator: Node) -> ViewportTool:
	var kind := "" if generator == null else generator.get_class()
	if not _tools.has(kind) and TOOLS.has(kind):
		_tools[kind] = TOOLS[kind].new()
		_tools[kind].overlay_changed.connect(update_overlays)
	return _tools.get(kind)
