extends RefCounted
## The best distance on each level, kept in a file. Whatever cannot be read counts as no record.

const MAX_METERS := 1e6

var _path: String
var _meters: Dictionary[String, int] = {}


func _init(path: String) -> void:
	_path = path
	var json := JSON.new()
	if json.parse(FileAccess.get_file_as_bytes(path).get_string_from_ascii()) != OK:
		return
	if json.data is Dictionary:
		for preset: String in json.data:
			var meters: Variant = json.data[preset]
			if meters is float and meters > 0.0 and meters <= MAX_METERS:
				_meters[preset] = int(meters)


func best(preset: String) -> int:
	return _meters.get(preset, 0)


## Keeps [param meters] if that is a new best.
func submit(preset: String, meters: int) -> void:
	if meters <= best(preset):
		return
	_meters[preset] = meters
	# Written beside the old file, so that a crash cannot leave half of one.
	var draft := _path + ".new"
	var file := FileAccess.open(draft, FileAccess.WRITE)
	var is_written := file != null and file.store_string(JSON.stringify(_meters, "\t"))
	if file != null:
		file.close()
	if not is_written or DirAccess.rename_absolute(draft, _path) != OK:
		push_warning("The best distances cannot be written to %s." % _path)
