extends Node3D
## Outlines the block that the player aims at, and digs it or places another against it.

signal refused(reason: String)

const BlockBar := preload("block_bar.gd")
const Player := preload("res://common/player/player.gd")

const AIR := 0
const REACH := 6.0
## Around the player's feet. It is a little smaller than their capsule, which may touch a block.
const BODY := AABB(Vector3(-0.33, 0.02, -0.33), Vector3(0.66, 1.76, 0.66))
## In blocks.
const OUTLINE_THICKNESS := 0.014

@export var world: VoxelWorld
@export var player: Player
@export var block_bar: BlockBar

@onready var outline: MeshInstance3D = $Outline


func _ready() -> void:
	outline.mesh = _make_outline_mesh()
	outline.scale = Vector3.ONE * world.block_size
	player.interacted.connect(dig)


func _process(_delta: float) -> void:
	var target := get_target()
	outline.visible = not target.is_empty()
	if outline.visible:
		outline.position = world.block_to_local(target.position)


func _unhandled_input(event: InputEvent) -> void:
	if event.is_action_pressed(&"place_block"):
		place()


## What the player aims at, as [method VoxelWorld.raycast] gives it.
func get_target() -> Dictionary:
	return world.raycast(player.camera.global_position, -player.camera.global_basis.z, REACH)


func dig() -> void:
	var target := get_target()
	if not target.is_empty():
		_set_block(target.position, AIR)


func place() -> void:
	var target := get_target()
	if target.is_empty():
		return
	var cell: Vector3i = target.position + target.normal
	var space := AABB(Vector3(cell) * world.block_size, Vector3.ONE * world.block_size)
	if space.intersects(AABB(player.global_position + BODY.position, BODY.size)):
		refused.emit("You are in the way.")
	else:
		_set_block(cell, block_bar.get_chosen_block())


func _set_block(cell: Vector3i, block: int) -> void:
	if world.set_block(cell, block) != OK:
		refused.emit(world.get_last_error())


## Twelve thin bars, since lines are only ever one pixel wide.
func _make_outline_mesh() -> ArrayMesh:
	var surface := SurfaceTool.new()
	for axis: int in 3:
		var bar := BoxMesh.new()
		bar.size = Vector3.ONE * OUTLINE_THICKNESS + Basis.IDENTITY[axis]
		for first: float in [-0.5, 0.5]:
			for second: float in [-0.5, 0.5]:
				var middle := Vector3.ZERO
				middle[(axis + 1) % 3] = first
				middle[(axis + 2) % 3] = second
				surface.append_from(bar, 0, Transform3D(Basis.IDENTITY, middle))
	return surface.commit()
