extends Node3D
## The other players on this machine: meets them, shows them, and judges their edits.
##
## Each player has an origin of their own, so they tell each other their places in the world.

const Figure := preload("res://common/figure.gd")
const Player := preload("res://common/player/player.gd")
const FIGURE := preload("res://common/figure.tscn")

const LOOPBACK := "127.0.0.1"
const KINDS: Array[StringName] = [&"instances", &"door", &"object_state", &"object_placement"]
## How far from a guest their edits may be. A door counts as being where its building is.
const REACH := 64.0
## How quickly a figure follows its player, per second.
const GRIP := 12.0

@export var sync: WorldloomSync
@export var origin: WorldloomOrigin
@export var player: Player

## By their peers.
var figures: Dictionary[int, Figure] = {}

var _places: Dictionary[int, PackedFloat64Array] = {}


func _ready() -> void:
	sync.check = _check
	multiplayer.peer_disconnected.connect(_forget)
	($Telling as Timer).timeout.connect(tell_place)


func _process(delta: float) -> void:
	for peer: int in figures:
		var figure := figures[peer]
		var body := figure.get_parent_node_3d()
		var way := origin.to_scene(_places[peer]) - body.global_position
		var step := way if way.length() > 10.0 else way * (1.0 - exp(-GRIP * delta))
		body.global_position += step
		figure.pace = minf(step.length() / maxf(delta, 0.001), 10.0)


func _exit_tree() -> void:
	multiplayer.multiplayer_peer = OfflineMultiplayerPeer.new()


## Returns the port that guests join on, or 0 if there can be none.
func host() -> int:
	var peer := multiplayer.multiplayer_peer as ENetMultiplayerPeer
	if peer == null:
		peer = ENetMultiplayerPeer.new()
		peer.set_bind_ip(LOOPBACK)
		if peer.create_server(0) != OK:
			return 0
		multiplayer.multiplayer_peer = peer
	return peer.host.get_local_port()


func join(port: int) -> void:
	var peer := ENetMultiplayerPeer.new()
	if peer.create_client(LOOPBACK, port) == OK:
		multiplayer.multiplayer_peer = peer


func tell_place() -> void:
	if not multiplayer.get_peers().is_empty():
		_hear_place.rpc(origin.get_world_position(player), player.camera.rotation.y)


@rpc("any_peer", "unreliable_ordered")
func _hear_place(place: PackedFloat64Array, yaw: float) -> void:
	if place.size() != 3 or not Vector4(place[0], place[1], place[2], yaw).length() < 1e8:
		return
	var peer := multiplayer.get_remote_sender_id()
	if not figures.has(peer):
		var body := Node3D.new()
		body.add_to_group(&"origin_moved")
		figures[peer] = FIGURE.instantiate()
		body.add_child(figures[peer])
		add_child(body)
	_places[peer] = place
	figures[peer].get_parent_node_3d().rotation.y = yaw


func _forget(peer: int) -> void:
	if figures.has(peer):
		figures[peer].get_parent().queue_free()
	figures.erase(peer)
	_places.erase(peer)


func _check(edit: Dictionary) -> Variant:
	if not edit.kind in KINDS or not _places.has(edit.peer):
		return false
	var place := _places[edit.peer]
	var bounds: AABB = edit.bounds
	return bounds.grow(REACH).has_point(Vector3(place[0], place[1], place[2]))
