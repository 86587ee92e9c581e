## What the demo keeps in a save beside the world itself.

const MIN_VIEW_DISTANCE := 32.0
const MAX_VIEW_DISTANCE := 512.0
## Physics grows too coarse to play beyond this.
const MAX_POSITION := 1e6

var hides_far_chunks := true
## With a horizon, this is how far every block is drawn.
var view_distance := 160.0
## The player's feet; infinite until the world is first played.
var position := Vector3.INF
var yaw := 0.0
var pitch := 0.0
var is_flying := false
var is_night := false
var chosen_slot := 0
var bag := {}


## Players share saves, so a value that is missing or makes no sense keeps its default.
func read_from(world: VoxelWorld) -> void:
	var saved := world.get_game_data()
	for key: String in _keys():
		var value: Variant = saved.get(key)
		if typeof(value) == typeof(get(key)) and (value is not float or is_finite(value)):
			set(key, value)
	view_distance = clampf(view_distance, MIN_VIEW_DISTANCE, MAX_VIEW_DISTANCE)
	if not position.length() < MAX_POSITION:
		position = Vector3.INF


func write_to(world: VoxelWorld) -> void:
	var saved := {}
	for key: String in _keys():
		saved[key] = get(key)
	if not position.is_finite():
		saved.erase("position")
	world.set_game_data(saved)


func _keys() -> PackedStringArray:
	var keys := PackedStringArray()
	for property: Dictionary in get_property_list():
		if property.usage & PROPERTY_USAGE_SCRIPT_VARIABLE:
			keys.append(property.name)
	return keys
