extends Control
## The list of levels, in front of the scenery of the one that has the focus.

signal level_chosen(level: Level)

const Backdrop := preload("../backdrop/backdrop.gd")
const Card := preload("card.gd")
const Demos := preload("res://menu/demos.gd")
const Level := preload("../levels/level.gd")
const Records := preload("../records.gd")
const CARD_SCENE := preload("card.tscn")

@export var levels: Array[Level] = []

var cards: Array[Card] = []

var _focused: Card
var _travelled := Vector2.ZERO

@onready var seed_field: LineEdit = %Seed
@onready var _backdrop: Backdrop = $Backdrop


func _ready() -> void:
	for level: Level in levels:
		var card: Card = CARD_SCENE.instantiate()
		card.level = level
		card.pressed.connect(level_chosen.emit.bind(level))
		card.focus_entered.connect(_preview.bind(card))
		%Cards.add_child(card)
		cards.append(card)
	_focused = cards[0]
	seed_field.text_submitted.connect(func(_text: String) -> void: _focused.pressed.emit())


func _process(delta: float) -> void:
	_travelled.x += 200.0 * delta
	_backdrop.scroll(_travelled)


func _unhandled_input(event: InputEvent) -> void:
	if visible and event.is_action_pressed(&"ui_cancel"):
		get_tree().change_scene_to_file(Demos.MAIN_MENU)


func open(records: Records) -> void:
	for card: Card in cards:
		card.show_best(records.best(card.level.preset))
	_set_open(true)
	_focused.grab_focus()


func close() -> void:
	_set_open(false)


func _set_open(is_open: bool) -> void:
	visible = is_open
	_backdrop.visible = is_open
	set_process(is_open)


func _preview(card: Card) -> void:
	_focused = card
	_backdrop.show_level(card.level, 0)
