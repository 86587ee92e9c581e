extends TextureRect
## A dark blur of a demo's picture, to put text on.

const Demos := preload("res://menu/demos.gd")


func _init() -> void:
	expand_mode = EXPAND_IGNORE_SIZE
	self_modulate = Color(0.3, 0.34, 0.38)


func show_demo(demo: String) -> void:
	var image := Demos.picture_of(demo).get_image().duplicate() as Image
	image.resize(16, 9, Image.INTERPOLATE_LANCZOS)
	image.resize(256, 144, Image.INTERPOLATE_CUBIC)
	texture = ImageTexture.create_from_image(image)
