extends Node3D
## Outlines the block that the player aims at, and digs it, uses it or places another against it.

## There is something to tell the player.
signal noted(text: String)

const BlockBar := preload("block_bar.gd")
const Player := preload("res://common/player/player.gd")

const BLAST_RADIUS := 4.0
const REACH := 6.0
## Around the player's feet. It is a little smaller than their capsule, which may touch a block.
const BODY := AABB(Vector3(-0.33, 0.02, -0.33), Vector3(0.66, 1.76, 0.66))
## In blocks.
const OUTLINE_THICKNESS := 0.014

@export var world: VoxelWorld
@export var player: Player
@export var block_bar: BlockBar

## How many of each block the player has dug, by its name.
var bag := {}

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
	elif event.is_action_pressed(&"blast"):
		blast()


## What the player aims at, as [method VoxelWorld.raycast] gives it.
func get_target() -> Dictionary:
	return world.raycast(player.camera.global_position, -player.camera.global_basis.z, REACH)


func dig() -> void:
	var target := get_target()
	if target.is_empty():
		return
	var items: Variant = world.get_block_data(target.position).get("items")
	if _succeeded(world.remove_block(target.position)):
		_take(items)
		_take({_type_of(target.block).name: 1})


func blast() -> void:
	var target := world.raycast(player.camera.global_position, -player.camera.global_basis.z, 60.0)
	if not target.is_empty():
		var spared := ["bedrock", "chest", "water", "lava"].map(world.get_block_id)
		spared = spared.filter(func(id: int) -> bool: return id > 0)
		var removed := world.explode(target.point, BLAST_RADIUS, spared)
		noted.emit("The blast took %d blocks." % removed.get("blocks", []).size())


func place() -> void:
	var target := get_target()
	if target.is_empty() or _use(target.position, _type_of(target.block)):
		return
	var is_plant := _type_of(target.block).shape == VoxelWorldBlock.SHAPE_CROSS
	var normal: Vector3i = Vector3i.UP if is_plant else target.normal
	var cell: Vector3i = target.position + (Vector3i.ZERO if is_plant else normal)
	var space := AABB(Vector3(cell) * world.block_size, Vector3.ONE * world.block_size)
	var block := block_bar.get_chosen_block()
	var body := AABB(player.global_position + BODY.position, BODY.size)
	if _type_of(block).solid and space.intersects(body):
		noted.emit("You are in the way.")
	else:
		_succeeded(world.place_block(cell, block, normal, player.get_heading()))


## Returns whether the block is one to use.
func _use(cell: Vector3i, type: VoxelWorldBlock) -> bool:
	if type.shape == VoxelWorldBlock.SHAPE_DOOR:
		world.set_door_open(cell, not world.get_block_state(cell) & VoxelWorld.STATE_OPEN)
	elif type.name == "chest":
		var was_empty := bag.is_empty()
		_take(world.get_block_data(cell).get("items"))
		if _succeeded(world.set_block_data(cell, {} if was_empty else {"items": bag})):
			noted.emit(
				"You empty the chest." if was_empty else "You put what you dug in the chest."
			)
			bag = bag if was_empty else {}
	return type.shape == VoxelWorldBlock.SHAPE_DOOR or type.name == "chest"


## Players share saves, so `items` may be anything.
func _take(items: Variant) -> void:
	for item: Variant in items if items is Dictionary else {}:
		if item is String and items[item] is int:
			var had: Variant = bag.get(item)
			bag[item] = items[item] + (had if had is int else 0)


func _type_of(block: int) -> VoxelWorldBlock:
	for type: VoxelWorldBlock in world.blocks:
		if type.id == block:
			return type
	return VoxelWorldBlock.new()


func _succeeded(result: int) -> bool:
	if result != OK:
		noted.emit(world.get_last_error())
	return result == OK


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
