@tool
extends VBoxContainer
## Shows one generator: its seed, its pages and its progress. With none, offers to add one.

signal overlay_changed
## A page has taken the mouse in the 3D view.
signal tool_taken

const Header := preload("header.gd")
const Kinds := preload("../kinds.gd")
const Page := preload("page.gd")
const Pen := preload("../tools/pen.gd")
const StartPage := preload("start_page.gd")
const Status := preload("status.gd")
const Ui := preload("../ui.gd")

const PresetsPage := preload("presets_page.gd")
const PlanPage := preload("plan_page.gd")
const FilesPage := preload("files_page.gd")
const PAGES: Dictionary[String, Array] = {
	"TerrainGenerator":
	[
		PresetsPage,
		preload("place_page.gd"),
		preload("map_page.gd"),
		preload("seeds_page.gd"),
		FilesPage
	],
	"VoxelWorld": [PresetsPage, preload("section_page.gd"), FilesPage],
	"BuildingGenerator": [PresetsPage, PlanPage, FilesPage],
	"BuildingDistrict": [preload("footprints_page.gd"), PresetsPage],
	"DungeonGenerator": [PresetsPage, PlanPage, FilesPage],
	"TrackGenerator2D": [PresetsPage, preload("profile_page.gd")],
}

var generator: Node:
	set(value):
		if value != generator or value == null:
			_release()
			generator = value
			_rebuild()

var pages: Array[Page] = []
var status: Status

var _tabs: TabContainer
var _tab := 0


func _init() -> void:
	name = "Worldloom"
	custom_minimum_size = Vector2(250.0, 200.0) * Ui.scaled(1.0)


func come_forward() -> void:
	# Godot 4.6 wraps a dock in a control of its own.
	var tab: Node = self if get_parent() is TabContainer else get_parent()
	if tab != null and tab.get_parent() is TabContainer:
		(tab as Control).show()


## Brings the page with this name forward.
func show_page(title: String) -> Page:
	for index: int in pages.size():
		if pages[index].name == title:
			_tabs.current_tab = index
			return pages[index]
	return null


func is_showing(title: String) -> bool:
	return pages.any(func(page: Page) -> bool: return page.name == title and page.is_live())


## Returns whether a page has used this event of the 3D view.
func take_input(camera: Camera3D, event: InputEvent) -> bool:
	return pages.any(
		func(page: Page) -> bool: return page.is_live() and page.take_input(camera, event)
	)


func draw_overlay(pen: Pen) -> void:
	for page: Page in pages:
		if page.is_live():
			page.draw_overlay(pen)


func _release() -> void:
	if is_instance_valid(generator):
		generator.tree_exited.disconnect(_find_another)
	pages.clear()
	for child: Node in get_children():
		remove_child(child)
		child.queue_free()


func _rebuild() -> void:
	if generator == null:
		add_child(_scrolling(StartPage.new()))
		return
	generator.tree_exited.connect(_find_another, CONNECT_DEFERRED)
	status = Status.new(generator)
	_tabs = TabContainer.new()
	_tabs.size_flags_vertical = SIZE_EXPAND_FILL
	# Narrow tabs, so that five fit the dock's usual width.
	for state: StringName in [&"tab_selected", &"tab_unselected", &"tab_hovered"]:
		var style: StyleBox = (
			EditorInterface.get_editor_theme().get_stylebox(state, &"TabContainer").duplicate()
		)
		style.content_margin_left = Ui.scaled(5.0)
		style.content_margin_right = Ui.scaled(5.0)
		_tabs.add_theme_stylebox_override(state, style)
	for script: GDScript in PAGES[generator.get_class()]:
		var page: Page = script.new(generator)
		page.overlay_changed.connect(overlay_changed.emit)
		page.tool_taken.connect(tool_taken.emit)
		status.world_changed.connect(page.mark_stale)
		pages.append(page)
		_tabs.add_child(_scrolling(page))
	Ui.fill(self, [Header.new(generator), _tabs, status])
	_tabs.current_tab = mini(_tab, pages.size() - 1)
	_tabs.tab_selected.connect(func(tab: int) -> void: _tab = tab)


func _scrolling(page: Control) -> ScrollContainer:
	var scroll := ScrollContainer.new()
	scroll.name = page.name
	scroll.horizontal_scroll_mode = ScrollContainer.SCROLL_MODE_DISABLED
	scroll.size_flags_vertical = SIZE_EXPAND_FILL
	scroll.add_child(page)
	return scroll


## The generator was deleted, or its scene was closed or left.
func _find_another() -> void:
	if not is_instance_valid(generator) or not generator.is_inside_tree():
		generator = Kinds.first_generator(EditorInterface.get_edited_scene_root())
