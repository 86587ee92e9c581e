@tool
extends "page.gd"
## The tools that put roads, towns, mountains and scenes on a landscape.

const Placer := preload("../placing/placer.gd")
const Things := preload("../placing/things.gd")

## Each has its title and its tip.
const TOOLS: Dictionary[String, Array] = {
	"TerrainStamp": ["Stamp", "A mountain, a crater, a mesa or a valley."],
	"TerrainTown": ["Town", "A town with streets and buildings. It needs fairly level ground."],
	"BuildingGenerator": ["Building", "One building, on level ground of its own."],
	"TerrainRoad": ["Road", "A road that finds its way between the points that you click."],
	"TerrainRiver": ["River", "A river through the points that you click."],
	"TerrainLake": ["Lake", "A lake at the height of the ground that you click."],
	"TerrainRow": ["Row", "A fence, a wall, a hedge or lamps along the points that you click."],
	"TerrainPad": ["Pad", "Level ground, for something to stand on."],
	"TerrainZone": ["Zone", "A circle with no generated towns or plants."],
	"PackedScene": ["Scene", "One of your own scenes."],
}
const IDLE := "Choose a tool, and click on the land. Drag a dot to move what you have placed."

var placer := Placer.new()
## The control that gives each tool its choice, if it has one.
var choices: Dictionary[String, Control] = {}

var _buttons: Dictionary[String, Button] = {}
var _tip := Ui.note(IDLE)
var _kind := ""


func take_input(camera: Camera3D, event: InputEvent) -> bool:
	return placer.take_input(camera, event)


func draw_overlay(pen: Pen) -> void:
	placer.draw_overlay(pen)


## An empty `kind` puts the tool down.
func choose(kind: String) -> void:
	_kind = kind
	for each: String in TOOLS:
		_buttons[each].set_pressed_no_signal(each == kind)
		if choices.has(each):
			choices[each].visible = each == kind
	_tip.text = TOOLS[kind][1] if kind else IDLE
	placer.take_up(_make if kind else Callable())
	if kind:
		tool_taken.emit()


func _build() -> void:
	name = "Place"
	var grid := GridContainer.new()
	grid.columns = 2
	for kind: String in TOOLS:
		_buttons[kind] = Ui.button(TOOLS[kind][0], kind, TOOLS[kind][1], _toggle.bind(kind))
		_buttons[kind].toggle_mode = true
		_buttons[kind].focus_mode = FOCUS_NONE
		_buttons[kind].alignment = HORIZONTAL_ALIGNMENT_LEFT
		grid.add_child(Ui.wide(_buttons[kind]))
	_make_choices()
	placer.hide()
	placer.generator = generator
	placer.overlay_changed.connect(overlay_changed.emit)
	placer.finished.connect(choose.bind(""))
	visibility_changed.connect(func() -> void: choose(_kind if is_visible_in_tree() else ""))
	Ui.fill(self, [grid] + choices.values() + [_tip, placer])
	choose("")


func _make_choices() -> void:
	var building := BuildingGenerator.new()
	var presets := Array(building.get_preset_names())
	building.free()
	var lists := {
		"TerrainStamp": ["mountain", "crater", "mesa", "valley"],
		"TerrainRow": ["fence", "wall", "hedge", "lamps"],
		"TerrainRoad": ["follows_your_line", "finds_its_way"],
		"BuildingGenerator": presets,
	}
	for kind: String in lists:
		var list := Ui.choice(lists[kind].map(func(it: String) -> String: return it.capitalize()))
		list.select({"TerrainRoad": 1, "BuildingGenerator": presets.find("cottage")}.get(kind, 0))
		list.item_selected.connect(_renew.unbind(1))
		choices[kind] = list
	var town_name := LineEdit.new()
	town_name.placeholder_text = "Its name, or leave it to chance"
	town_name.text_changed.connect(_renew.unbind(1))
	choices.TerrainTown = town_name
	var scene := EditorResourcePicker.new()
	scene.base_type = "PackedScene"
	scene.resource_changed.connect(_renew.unbind(1))
	choices.PackedScene = scene


func _toggle(kind: String) -> void:
	choose("" if kind == _kind else kind)


func _renew() -> void:
	choose(_kind)


func _make() -> Node3D:
	var control: Control = choices.get(_kind)
	var choice: Variant = null if control == null else control.get(&"selected")
	match _kind:
		"TerrainRoad":
			choice = choice == 1
		"TerrainTown":
			choice = (control as LineEdit).text.strip_edges()
		"BuildingGenerator":
			choice = (control as OptionButton).text.to_snake_case()
		"PackedScene":
			choice = (control as EditorResourcePicker).edited_resource
			if (
				choice != null
				and choice.resource_path == EditorInterface.get_edited_scene_root().scene_file_path
			):
				choice = null
	var made := Things.make(_kind, choice)
	if made == null:
		_tip.text = "Choose another scene whose root is a Node3D."
	elif _kind == "TerrainStamp" or _kind == "TerrainRow":
		made.name = (control as OptionButton).text
	elif _kind == "TerrainTown" and not choice.is_empty():
		made.name = choice.validate_node_name()
	return made
