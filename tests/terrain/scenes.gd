## Scenes as people make and import them, about 5 m high.

## Frees `root`.
static func pack(root: Node) -> PackedScene:
	for node in root.find_children("*", "", true, false):
		node.owner = root
	var scene := PackedScene.new()
	scene.pack(root)
	root.free()
	return scene


static func paint(color: Color) -> StandardMaterial3D:
	var material := StandardMaterial3D.new()
	material.albedo_color = color
	return material


static func part(parent: Node, mesh: Mesh, material: Material, at: Vector3) -> MeshInstance3D:
	var node := MeshInstance3D.new()
	node.mesh = mesh
	node.material_override = material
	node.position = at
	parent.add_child(node, true)
	return node


## Mirrored, squashed, hidden and shadow-only parts.
static func awkward() -> Node3D:
	var root := Node3D.new()
	var red := paint(Color.RED)
	part(root, PrismMesh.new(), red, Vector3(-2, 1, 0)).scale = Vector3(-2, 2, 2)
	var turned := Node3D.new()
	turned.rotation_degrees = Vector3(20, 30, 0)
	turned.scale = Vector3(4, 0.8, 1.5)
	root.add_child(turned)
	part(turned, SphereMesh.new(), red, Vector3(0, 4, 0))
	var hidden := Node3D.new()
	hidden.visible = false
	root.add_child(hidden)
	part(hidden, BoxMesh.new(), red, Vector3(2, 2, 0))
	var shade := part(root, BoxMesh.new(), red, Vector3(1, 1, 1))
	shade.cast_shadow = GeometryInstance3D.SHADOW_CASTING_SETTING_SHADOWS_ONLY
	var shadowless := part(root, BoxMesh.new(), paint(Color.BLUE), Vector3(2, 1, -1))
	shadowless.cast_shadow = GeometryInstance3D.SHADOW_CASTING_SETTING_OFF
	shadowless.material_overlay = paint(Color(1, 1, 0, 0.5))
	shadowless.material_overlay.transparency = BaseMaterial3D.TRANSPARENCY_ALPHA
	# While Forward+ swaps in a newly compiled shader, an overlay at the same depth flickers.
	shadowless.material_overlay.grow = true
	shadowless.material_overlay.grow_amount = 0.005
	return root


static func made_in_godot() -> Node3D:
	var root := Node3D.new()
	var block := CSGBox3D.new()
	block.size = Vector3(2, 2, 2)
	block.position = Vector3(-2, 1, 0)
	block.material = paint(Color.ORANGE)
	var bite := CSGSphere3D.new()
	bite.radius = 1.3
	bite.operation = CSGShape3D.OPERATION_SUBTRACTION
	block.add_child(bite)
	root.add_child(block)
	var sheet := Image.create_empty(8, 8, false, Image.FORMAT_RGBA8)
	sheet.fill_rect(Rect2i(4, 0, 3, 5), Color.CYAN)
	sheet.fill_rect(Rect2i(5, 5, 3, 3), Color.YELLOW)
	for axis in 3:
		var sprite := Sprite3D.new()
		sprite.texture = ImageTexture.create_from_image(sheet)
		sprite.hframes = 2
		sprite.frame = 1
		sprite.axis = axis
		sprite.flip_h = axis == 2
		sprite.offset = Vector2(1, 2)
		sprite.pixel_size = 0.25
		sprite.alpha_cut = SpriteBase3D.ALPHA_CUT_DISCARD
		sprite.texture_filter = BaseMaterial3D.TEXTURE_FILTER_NEAREST
		sprite.position = Vector3(axis, 2 + axis % 2 * 2, axis)
		root.add_child(sprite)
	var copies := MultiMeshInstance3D.new()
	copies.multimesh = MultiMesh.new()
	copies.multimesh.transform_format = MultiMesh.TRANSFORM_3D
	copies.multimesh.mesh = SphereMesh.new()
	copies.multimesh.instance_count = 3
	for index in 3:
		copies.multimesh.set_instance_transform(index, Transform3D(Basis(), Vector3(-index, 4, 0)))
	root.add_child(copies)
	return root


static func mosaic(count: int) -> Node3D:
	var root := Node3D.new()
	for index in count:
		var at := Vector3(index % 20 - 10, floori(index / 20.0) + 1, 0) * 0.3
		var color := Color.from_hsv(index * 0.37, 1, 1)
		part(root, BoxMesh.new(), paint(color), at).scale = Vector3.ONE * 0.3
	return root


## A red ball, which is a blue box from 60 m.
static func ranged() -> Node3D:
	var root := Node3D.new()
	root.scale = Vector3.ONE * 3.0
	part(root, SphereMesh.new(), paint(Color.RED), Vector3.UP).visibility_range_end = 60.0
	part(root, BoxMesh.new(), paint(Color.BLUE), Vector3.UP).visibility_range_begin = 60.0
	return root


## A trunk, and a crown of cut-out cards.
static func leafy() -> Node3D:
	var root := Node3D.new()
	var bark := paint(Color.SADDLE_BROWN)
	part(root, CylinderMesh.new(), bark, Vector3.UP * 1.5).scale = Vector3(0.5, 1.5, 0.5)
	var leaf := Image.create_empty(16, 16, false, Image.FORMAT_RGBA8)
	leaf.fill(Color(0.2, 0.6, 0.1, 0.0))
	leaf.fill_rect(Rect2i(3, 1, 10, 14), Color(0.2, 0.6, 0.1))
	var leaves := paint(Color.WHITE)
	leaves.albedo_texture = ImageTexture.create_from_image(leaf)
	leaves.transparency = BaseMaterial3D.TRANSPARENCY_ALPHA_SCISSOR
	leaves.cull_mode = BaseMaterial3D.CULL_DISABLED
	for index in 120:
		var way := Vector3.FORWARD.rotated(Vector3.RIGHT, index * 0.71).rotated(
			Vector3.UP, index * 2.4
		)
		var card := part(root, QuadMesh.new(), leaves, Vector3.UP * 3.5 + way * 1.4)
		card.basis = Basis.looking_at(-way, Vector3(0.1, 1, 0.2))
	return root


## A ball with the levels of detail that an import gives it.
static func imported_ball() -> ArrayMesh:
	var importer := ImporterMesh.new()
	importer.add_surface(Mesh.PRIMITIVE_TRIANGLES, SphereMesh.new().get_mesh_arrays())
	importer.generate_lods(60.0, 25.0, [])
	return importer.get_mesh()
