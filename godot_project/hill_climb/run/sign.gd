extends Node2D
## Says how far from the start the track has placed it.


func _ready() -> void:
	($Label as Label).text = "%d m" % roundi(position.x / TrackGenerator2D.PIXELS_PER_METER)
