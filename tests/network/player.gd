extends Node
## Edits a world at random, and tells the server what it has. It is on every peer.

## The server's check refuses edits that reach this.
const PRIVATE := AABB(Vector3(0, -1000, 0), Vector3(12, 2000, 12))

var world: Node3D
var sync: WorldloomSync
var edits_left := 0
var random := RandomNumberGenerator.new()
## On the server, the last report of each process.
var reports := {}

var _refusals := 0


func _ready():
	sync.edit_refused.connect(func(_edit, _reason): _refusals += 1)


func _process(_delta: float):
	if not sync.is_playable():
		return
	if edits_left > 0:
		edits_left -= 1
		_edit(edits_left % 8 == 0)
	if not multiplayer.is_server() and Engine.get_process_frames() % 4 == 0:
		var is_done := edits_left == 0 and sync.is_synchronized() and not sync.has_pending_edits()
		var state := {"is_done": is_done, "contents": contents(), "refusals": _refusals}
		_report.rpc_id(1, OS.get_process_id(), state)


## The edits, and apart from them what a player would see.
func contents() -> Array:
	if world is VoxelWorld:
		var blocks: PackedInt32Array = world.get_blocks_in(Vector3i(0, 40, 0), Vector3i(63, 90, 63))
		return [world.get_edits_hash(), hash(blocks)]
	return [world.get_edits_hash(), hash(world.get_height_image(Rect2i(0, 0, 64, 64)).get_data())]


func _edit(is_trespassing: bool):
	var at := Vector3(random.randf() * 64, random.randf_range(50, 80), random.randf() * 64)
	if is_trespassing:
		at = Vector3(6, at.y, 6)
	var radius := random.randf_range(2, 9)
	var is_large := random.randf() < 0.5
	if world is VoxelWorld and is_large:
		world.fill_sphere(at, radius, random.randi_range(0, 4))
	elif world is VoxelWorld:
		world.set_block(Vector3i(at), random.randi_range(0, 4))
	elif is_large:
		world.sculpt(at, radius, random.randf_range(-3, 3))
	else:
		world.paint_tint(at, radius, Color(random.randf(), 1, 1))


@rpc("any_peer", "reliable")
func _report(process: int, state: Dictionary):
	reports[process] = state
