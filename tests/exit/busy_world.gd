extends SceneTree
## Starts a large terrain, with a block world as its child, and calls `_interrupt` while they are
## being generated.
##
## xtask runs each *_exit.gd with --round=0 to 19. Even rounds are endless and odd ones bounded,
## and later rounds interrupt later. In half of them, the workers are inside a script layer.

const VIEW_DISTANCE := 8000.0
const BOUNDED_SIZE := Vector2i(2048, 2048)

var round_number := int(OS.get_cmdline_user_args()[0].trim_prefix("--round="))

var _streamer: ChunkStreamer
var _is_finished := false


func _initialize() -> void:
	await process_frame
	var terrain := _add_terrain()
	for _frame in round_number + 1:
		await process_frame
	if not _is_busy():
		# A fast machine gets new work.
		_is_finished = false
		terrain.seed += 1
		await process_frame
	if not _is_busy():
		push_error("the terrain was finished before it could be interrupted")
	await _interrupt(terrain)
	print("@@ quit")
	quit()


## What happens to the busy terrain before the game quits.
func _interrupt(_terrain: TerrainGenerator) -> void:
	pass


func _add_terrain() -> TerrainGenerator:
	var camera := Camera3D.new()
	root.add_child(camera)
	camera.make_current()

	var terrain := TerrainGenerator.new()
	terrain.seed = round_number
	if round_number % 4 >= 2:
		terrain.layers.append(preload("../rules/slow_layer.gd").new())
		terrain.layers[-1].delay = 5
	terrain.generation_finished.connect(func() -> void: _is_finished = true)
	if round_number % 2 == 0:
		_streamer = ChunkStreamer.new()
		_streamer.view_distance = VIEW_DISTANCE
		terrain.add_child(_streamer)
	else:
		terrain.size = BOUNDED_SIZE
	var blocks := VoxelWorld.new()
	blocks.add_child(ChunkStreamer.new())
	terrain.add_child(blocks)
	root.add_child(terrain)
	return terrain


func _is_busy() -> bool:
	return not (_streamer.is_idle() if _streamer else _is_finished)
