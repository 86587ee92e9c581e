extends Button
## A level in the menu, with a picture of its profile.

const Level := preload("../levels/level.gd")

## The stretch of track in the picture, in pixels. A rising one is made to grow within it.
const SPAN := 11_000.0
const POINT_COUNT := 200
## The height of track that would fill the picture.
const PICTURE_HEIGHT := 1500.0

var level: Level

var _heights: PackedFloat32Array

@onready var _picture: Control = $Picture


func _ready() -> void:
	($Title as Label).text = level.title
	($Preset as Label).text = level.preset
	# Queries need no chunks, so this track never enters the tree.
	var track := TrackGenerator2D.new()
	track.apply_preset(level.preset)
	track.base_height = 0.0
	for component: Resource in track.components:
		component.set(&"growth_distance", SPAN)
	_heights = track.get_heights(0.0, SPAN, POINT_COUNT)
	track.free()
	_picture.draw.connect(_draw_picture)
	_plant.call_deferred()
	mouse_entered.connect(grab_focus)


func show_best(meters: int) -> void:
	($Best as Label).text = "Best %d m" % meters if meters > 0 else ""


func _draw_picture() -> void:
	var corner := _picture.size
	var feet := PackedVector2Array([corner, Vector2(0.0, corner.y)])
	var sky := PackedVector2Array([Vector2.ZERO, Vector2(corner.x, 0.0)]) + feet
	var horizon := level.horizon_color
	_picture.draw_polygon(sky, [level.sky_color, level.sky_color, horizon, horizon])
	_picture.draw_circle(corner * Vector2(0.85, 0.2), 10.0, level.sun_color, true, -1.0, true)
	var profile := PackedVector2Array(range(POINT_COUNT).map(_point))
	_picture.draw_colored_polygon(profile + feet, level.hill_color.darkened(0.3))
	_picture.draw_polyline(profile, level.ground_color, 3.0, true)


func _plant() -> void:
	for index: int in 4:
		var prop: Node2D = level.scenery[index % level.scenery.size()].instantiate()
		prop.position = _point([9, 48, 95, 137][index])
		prop.scale *= 0.17
		prop.modulate = level.light
		_picture.add_child(prop)


func _point(index: int) -> Vector2:
	var down := 0.66 - _heights[index] / PICTURE_HEIGHT
	return _picture.size * Vector2(index / (POINT_COUNT - 1.0), minf(down, 0.98))
