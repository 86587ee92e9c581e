extends Control
## A card for each demo, in front of a blur of the one that has the focus.

const Backdrop := preload("res://common/backdrop.gd")
const Card := preload("card.gd")
const Demos := preload("demos.gd")
const CARD_SCENE := preload("card.tscn")

const LARGE_CARDS := 5

var cards: Dictionary[String, Card] = {}

@onready var _backdrop: Backdrop = $Backdrop


func _ready() -> void:
	Input.mouse_mode = Input.MOUSE_MODE_VISIBLE
	for demo: String in Demos.ALL:
		var card: Card = CARD_SCENE.instantiate()
		card.demo = demo
		card.pressed.connect(get_tree().change_scene_to_file.bind(Demos.ALL[demo].scene))
		card.focus_entered.connect(_backdrop.show_demo.bind(demo))
		(%Large if cards.size() < LARGE_CARDS else %Small).add_child(card)
		cards[demo] = card
	(%Quit as Button).pressed.connect(get_tree().quit)
	cards.values()[0].grab_focus()


func is_complete() -> bool:
	return true
