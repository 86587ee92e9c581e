extends "session.gd"
## A track has no save folder: a game keeps its settings and the ids of what was taken.

const Fixtures := preload("../track/fixtures.gd")
const SPEED := 60.0 * TrackGenerator2D.PIXELS_PER_METER
const IDS_FILE := "user://taken.bin"

var camera: Camera2D


func make_generator() -> Node:
	var track := TrackGenerator2D.new()
	track.apply_preset("fractal_rising")
	track.placement_rules = [Fixtures.rule(500)]
	camera = Fixtures.camera(root)
	return track


func fly(seconds: float):
	camera.position = Vector2(SPEED * seconds, -generator.get_height(SPEED * seconds))


func edit() -> Callable:
	generator.generate_now()
	var before: PackedInt64Array = generator.get_taken_ids()
	var pickup := get_nodes_in_group("placed")[-1]
	generator.mark_taken(pickup)
	pickup.queue_free()
	var taken := Array(generator.get_taken_ids()).filter(func(id): return not id in before)
	return func(): return taken.size() == 1 and taken[0] in generator.get_taken_ids()


func save():
	FileAccess.open(IDS_FILE, FileAccess.WRITE).store_var(generator.get_taken_ids())


func reload():
	save()
	generator.set_taken_ids([])
	generator.set_taken_ids(FileAccess.open(IDS_FILE, FileAccess.READ).get_var())
