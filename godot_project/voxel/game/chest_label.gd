extends Label3D
## The scene that chests carry. It shows what its block's data holds.

const MAX_LINES := 4


func _ready() -> void:
	_block_changed()


func _block_changed() -> void:
	var world: VoxelWorld = get_meta(&"block_world")
	var items: Variant = world.get_block_data(get_meta(&"block_position")).get("items")
	var lines := PackedStringArray()
	for item: Variant in items if items is Dictionary else {}:
		lines.append("%s %s" % [items[item], item])
	text = "\n".join(lines.slice(0, MAX_LINES))
