extends SceneTree
## Plays and then ends the process. The arguments are the save's folder and the way to end.


func _initialize():
	var arguments := OS.get_cmdline_user_args()
	var game := preload("game.gd").new([0, 1, 2])
	root.add_child(game)
	current_scene = game
	await process_frame
	await game.play(arguments[0])
	if arguments[1] == "change_scene":
		var menu := PackedScene.new()
		var node := Node.new()
		menu.pack(node)
		node.free()
		change_scene_to_packed(menu)
		await process_frame
	quit()
