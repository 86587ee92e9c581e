extends "res://tests/harness/test_case.gd"
## The script of a block's scene from the manual, used as it says.

const Fixtures := preload("fixtures.gd")
const Sample := preload("../docs/sample.gd")


func test_the_sign_shows_its_text():
	var is_it := func(it): return "extends Label3D" in it.lines
	var script := GDScript.new()
	script.source_code = Sample.all().filter(is_it)[0].source()
	script.reload()
	var label: Node = script.new()
	var board := VoxelWorldBlock.new()
	board.scene = PackedScene.new()
	board.scene.pack(label)
	label.free()
	var world := Fixtures.world("flat", Vector3i(16, 64, 16))
	world.blocks.append(board)
	add_child(world)
	var place := Fixtures.stream(world).position.floor() as Vector3i
	world.set_block(place, board.id)
	for text in ["North", "South"]:
		world.set_block_data(place, {"text": text})
		world.generate_now()
		check_eq(world.get_block_scene(place).text, text)
