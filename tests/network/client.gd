extends SceneTree
## A player in a process of its own. The arguments are the port, the world's class and the number of
## edits to make. It ends with its server, or after five minutes.

const Peers := preload("peers.gd")
const Player := preload("player.gd")


func _initialize():
	var arguments := OS.get_cmdline_user_args()
	var player := Player.new()
	player.name = "Player"
	player.world = Peers.blocks() if arguments[1] == "VoxelWorld" else Peers.terrain()
	player.sync = Peers.add_sync(player.world)
	player.edits_left = arguments[2].to_int()
	player.random.seed = player.edits_left
	root.add_child(player.world)
	root.add_child(player)
	Engine.max_fps = 60
	create_timer(300).timeout.connect(quit)
	get_multiplayer().server_disconnected.connect(quit)
	get_multiplayer().multiplayer_peer = Peers.connection_to(arguments[0].to_int())
