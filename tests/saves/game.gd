extends Node3D
## A game that saves where its player and creatures are, with its nodes in any order.

const EDIT := Vector3i(1, 60, 1)
const DATA := {"at": Vector3(5, 40, 5), "creatures": 2}

var world := VoxelWorld.new()
var player := Node3D.new()
var herd := Node3D.new()


func _init(order: Array):
	world.size = Vector3i(32, 64, 32)
	world.autosave_interval = 1000
	world.about_to_save.connect(_tell_the_world)
	for index in order:
		add_child([world, player, herd][index])


## Saves, and then makes progress that only an autosave can keep.
func play(folder: String):
	world.save_world(folder)
	await get_tree().process_frame
	world.set_block(EDIT, 2)
	player.position = DATA.at
	for parent in [herd, world]:
		var creature := Node3D.new()
		creature.add_to_group("creatures")
		parent.add_child(creature)
	await get_tree().process_frame


func _tell_the_world():
	var creatures := get_tree().get_node_count_in_group("creatures")
	world.set_game_data({"at": player.global_position, "creatures": creatures})
