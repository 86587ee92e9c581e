## Peers of a game in one process, each with its own MultiplayerAPI, on the loopback address.

const Blocks := preload("../voxel/fixtures.gd")
const Terrains := preload("../terrain/fixtures.gd")

const LOOPBACK := "127.0.0.1"


static func blocks() -> VoxelWorld:
	return Blocks.world("flat", Vector3i(64, 128, 64))


static func terrain() -> TerrainGenerator:
	var made := Terrains.bare(Vector2i(64, 64))
	made.layers = [Terrains.flat(5)]
	return made


## Listens on a free port.
static func host(parent: Node, world: Node3D) -> WorldloomSync:
	var peer := ENetMultiplayerPeer.new()
	peer.set_bind_ip(LOOPBACK)
	peer.create_server(0)
	return place(parent, world, peer)


static func join(parent: Node, world: Node3D, server: WorldloomSync) -> WorldloomSync:
	return place(parent, world, connection_to(port_of(server)))


static func connection_to(port: int) -> ENetMultiplayerPeer:
	var peer := ENetMultiplayerPeer.new()
	peer.create_client(LOOPBACK, port)
	return peer


static func port_of(server: WorldloomSync) -> int:
	return server.multiplayer.multiplayer_peer.host.get_local_port()


static func add_sync(world: Node3D) -> WorldloomSync:
	var sync := WorldloomSync.new()
	world.name = "World"
	world.add_child(sync)
	return sync


static func agree(server: WorldloomSync, clients: Array) -> bool:
	var expected: int = server.get_parent().get_edits_hash()
	for client: WorldloomSync in clients:
		if not client.is_synchronized() or client.has_pending_edits():
			return false
		if client.get_parent().get_edits_hash() != expected:
			return false
	return true


## Takes every peer under `parent` offline at once, so that none writes to one that has gone.
static func close_all(parent: Node):
	var branches := parent.get_children().filter(func(child): return child.has_meta(&"peer"))
	for branch: Node in branches:
		branch.multiplayer.multiplayer_peer = null
	for branch: Node in branches:
		var path := branch.get_path()
		branch.free()
		parent.get_tree().set_multiplayer(null, path)


static func place(parent: Node, world: Node3D, peer: MultiplayerPeer) -> WorldloomSync:
	var branch := Node.new()
	branch.set_meta(&"peer", true)
	parent.add_child(branch, true)
	var api := SceneMultiplayer.new()
	parent.get_tree().set_multiplayer(api, branch.get_path())
	api.multiplayer_peer = peer
	var sync := add_sync(world)
	branch.add_child(world)
	return sync
