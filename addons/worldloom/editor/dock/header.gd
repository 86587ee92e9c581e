@tool
extends HBoxContainer
## The buttons above the dock's pages.

const History := preload("../history.gd")
const Kinds := preload("../kinds.gd")
const Staging := preload("../staging.gd")
const Ui := preload("../ui.gd")
const View := preload("../view.gd")

## Short enough to read out to someone.
const MAX_NEW_SEED := 999_999

var _generator: Node
var _endless := CheckBox.new()


func _init(generator: Node) -> void:
	_generator = generator
	var reseed := "Makes another world from the same settings."
	add_child(Ui.wide(Ui.button("New seed", "RandomNumberGenerator", reseed, _new_seed)))
	_endless.text = "Endless"
	_endless.tooltip_text = "Builds the world around the camera, with a ChunkStreamer child."
	_endless.visible = Kinds.can_stream(generator)
	_endless.toggled.connect(func(is_on: bool) -> void: Staging.set_endless(_generator, is_on))
	add_child(_endless)
	if generator is Node3D:
		var play := "Start Play from this view.\nAdds a flying camera and a sky, if there are none."
		add_child(Ui.button("", "CenterView", "Look at the world.", View.frame.bind(generator)))
		add_child(Ui.button("", "Camera", play, Staging.play_from_here.bind(generator)))


func _process(_delta: float) -> void:
	if is_instance_valid(_generator) and _endless.button_pressed != Kinds.is_endless(_generator):
		_endless.set_pressed_no_signal(not _endless.button_pressed)


func _new_seed() -> void:
	var old: int = _generator.seed
	var fresh := randi_range(1, MAX_NEW_SEED - 1)
	if fresh == old:
		fresh = MAX_NEW_SEED
	View.keep_clearance(
		_generator, func() -> void: History.set_property("New seed", _generator, &"seed", fresh)
	)
