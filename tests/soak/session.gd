extends SceneTree
## Flies, edits and saves for the minutes that `cargo xtask soak` gives. It logs an error if a
## reload loses an edit, or if the last third needs much more memory than the middle one.

const Measure := preload("../bench/measure.gd")
const SAVE_FOLDER := "user://soak"
const EDIT_SECONDS := 2.0
const SAVE_SECONDS := 15.0
const RELOAD_SECONDS := 100.0
## Edits, and the ground in view, differ between the thirds.
const ALLOWED_GROWTH := 1.15

var generator: Node
var streamer := ChunkStreamer.new()
## One for each edit: whether it is still there.
var proofs: Array[Callable] = []
var counts := {"chunks": 0, "saves": 0, "reloads": 0}


func _initialize():
	Engine.max_fps = 60
	await process_frame
	generator = make_generator()
	generator.add_child(streamer)
	streamer.chunk_loaded.connect(func(_bounds): counts.chunks += 1)
	root.add_child(generator)
	var duration := 60.0 * OS.get_cmdline_user_args()[0].to_float()
	var peaks := [0.0, 0.0, 0.0]
	var start := Measure.seconds()
	var now := 0.0
	while now < duration:
		var third := int(3.0 * now / duration)
		var before := now
		fly(now)
		await process_frame
		now = Measure.seconds() - start
		if _is_due(EDIT_SECONDS, before, now):
			proofs.append(edit())
			peaks[third] = maxf(peaks[third], Measure.memory_mb())
		if _is_due(RELOAD_SECONDS, before, now):
			_reload_and_prove()
		elif _is_due(SAVE_SECONDS, before, now):
			save()
			counts.saves += 1
	_reload_and_prove()
	var cells := [generator.get_class(), counts.chunks, proofs.size(), counts.saves, counts.reloads]
	print(
		"%s: %d chunks, %d edits, %d saves, %d reloads" % cells,
		"; peak MB by thirds: %d, %d, %d" % peaks
	)
	if peaks[2] > ALLOWED_GROWTH * peaks[1]:
		push_error("%s: memory is still growing" % generator.get_class())
	quit()


func make_generator() -> Node:
	return null


## Puts the camera where it is after `_seconds`.
func fly(_seconds: float):
	pass


## Makes an edit near the camera, and returns its proof.
func edit() -> Callable:
	return Callable()


func save():
	require(generator.save_world_in_background(SAVE_FOLDER))


func reload():
	require(generator.save_world(SAVE_FOLDER))
	generator.clear_edits()
	require(generator.load_world(SAVE_FOLDER))


func require(code: Error):
	if code != OK:
		push_error(generator.get_last_error())


func _reload_and_prove():
	reload()
	counts.reloads += 1
	var lost := proofs.filter(func(proof): return not proof.call())
	if not lost.is_empty():
		push_error("%s: %d edits were lost" % [generator.get_class(), lost.size()])


func _is_due(interval: float, before: float, now: float) -> bool:
	return int(now / interval) > int(before / interval)
