extends SceneTree
## Time and memory at a usual size, and at ten times the work.

const Measure := preload("measure.gd")
const COPIES := 5


func _initialize():
	await process_frame
	print("Bounded worlds with no streamer. Memory is what each adds to the process.")
	Measure.header(["Work", "Time", "At 10×", "Ratio", "Memory", "At 10×", "Ratio"])
	_compare("`TerrainGenerator`, 1 km²", _terrain)
	_compare("`VoxelWorld`, 256 × 256 blocks", _blocks)
	_compare("`BuildingGenerator`, 72 m long", _building)
	_compare("`TrackGenerator2D`, 100,000 px", _track)
	quit()


func _compare(label: String, make: Callable):
	var usual := _mean(make.bind(1))
	var large := _mean(make.bind(10))
	var times := ["%.3f s" % usual.x, "%.3f s" % large.x, "%.1f×" % (large.x / usual.x)]
	var memory := ["%.1f MB" % usual.y, "%.1f MB" % large.y, "%.1f×" % (large.y / usual.y)]
	Measure.row([label] + times + memory)


## A mean, since a world can fit into memory that the process already has.
func _mean(make: Callable) -> Vector2:
	# The first pays for the art, which all share.
	_measure(make.call())
	var mean := Vector2.ZERO
	for copy in COPIES:
		mean += _measure(make.call()) / COPIES
	return mean


## Nothing is freed, so that no world reuses another's memory.
func _measure(generator: Node) -> Vector2:
	var start := Measure.seconds()
	var before := Measure.memory_mb()
	root.add_child(generator)
	generator.generate_now()
	return Vector2(Measure.seconds() - start, Measure.memory_mb() - before)


func _terrain(factor: int) -> Node:
	var terrain := TerrainGenerator.new()
	terrain.size = Vector2i.ONE * roundi(1000 * sqrt(factor))
	return terrain


func _blocks(factor: int) -> Node:
	var world := VoxelWorld.new()
	world.size.x = roundi(256 * sqrt(factor))
	world.size.z = world.size.x
	return world


func _building(factor: int) -> Node:
	var building := BuildingGenerator.new()
	building.width = 72 * factor
	return building


func _track(factor: int) -> Node:
	var track := TrackGenerator2D.new()
	track.length = 100_000 * factor
	return track
