extends Button
## A demo in the main menu.

const Demos := preload("demos.gd")

const ZOOM := 1.04
const ZOOM_SECONDS := 0.18

var demo := ""

@onready var _picture: TextureRect = %Picture


func _ready() -> void:
	(%Title as Label).text = Demos.ALL[demo].title
	(%Description as Label).text = Demos.ALL[demo].description
	_picture.texture = Demos.picture_of(demo)
	_picture.resized.connect(func() -> void: _picture.pivot_offset = _picture.size / 2.0)
	mouse_entered.connect(grab_focus)
	focus_entered.connect(_zoom.bind(ZOOM))
	focus_exited.connect(_zoom.bind(1.0))


func _zoom(factor: float) -> void:
	create_tween().tween_property(_picture, ^"scale", Vector2.ONE * factor, ZOOM_SECONDS)
