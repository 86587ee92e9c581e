extends TerrainScriptLayer
## Takes long enough that a worker is nearly always inside it.

const Shape := preload("shape.gd")

static var lift := 0.0

@export var tilt := 0.5
@export var delay := 0

var threads := {}

var _mutex := Mutex.new()


func _generate(origin: Vector2, step: float, size: Vector2i, heights: PackedFloat32Array):
	_mutex.lock()
	threads[OS.get_thread_caller_id()] = size
	_mutex.unlock()
	OS.delay_msec(delay)
	for index in heights.size():
		heights[index] += lift + Shape.ramp(origin.x + index % size.x * step, tilt)
	return heights
