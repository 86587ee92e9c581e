@tool
# editor: true
# renderers: gl_compatibility
# timeout: 240
extends "res://tests/harness/clicking_case.gd"
## The graph panel, driven by the events that a mouse and a keyboard send.

const Terrains := preload("../terrain/fixtures.gd")

var terrain: TerrainGenerator
var canvas: GraphEdit


func set_up():
	await super()
	terrain = Terrains.meadow(Vector2i(64, 64))
	await select(add_to_scene(terrain))
	EditorInterface.distraction_free_mode = true
	plugin.graph_panel.custom_minimum_size.y = get_window().size.y * 0.72
	plugin.make_bottom_panel_item_visible(plugin.graph_panel)
	canvas = plugin.graph_panel.canvas
	await frames(3)
	await _click_button("New Graph Layer", plugin.graph_panel)


func test_an_island_with_its_own_beach_is_built_undone_and_saved():
	await _select_all()
	await _key(KEY_DELETE)
	var shape := await _add("circle", Vector2(30, 60))
	await _type_in(shape, "radius", "20")
	await _drag(_port(shape, false, 0), canvas.global_position + Vector2(300, 60))
	var cone := await _find("negate")
	var height := await _add("height out", Vector2(560, 20))
	await _drag(_port(cone, false, 0), _port(height, true, 0))
	check_eq([terrain.get_height(0, 0), terrain.get_height(30, 0)], [20.0, -10.0])
	var rock := await _add("surface out", Vector2(800, 20))
	await _drag(_port(shape, false, 0), _port(rock, true, 0))
	check_eq([terrain.get_surface(5, 0), terrain.get_surface(30, 0)], [&"grass", &"rock"])
	var picture: Image = canvas.cards[height].picture.texture.get_image()
	check(
		picture.get_pixel(2, 2).r > 0.5 and picture.get_pixel(90, 90).r < 0.3, "it has its picture"
	)

	await _drag(_port(height, true, 0), _port(cone, true, 0) + Vector2(-40, 150))
	canvas.finder.hide()
	check_eq(terrain.get_height(0, 0), 0.0)
	undo()
	await frames(2)
	check_eq([terrain.get_height(0, 0), canvas.get_connection_list().size()], [20.0, 3])
	var before: Vector2 = canvas.cards[cone].position_offset
	await _drag(_title(cone), _title(cone) + Vector2(0, 50))
	check(is_marked_unsaved())
	await save_and_reopen()
	await select(scene.get_child(0))
	await frames(2)
	check_eq(scene.get_child(0).get_height(0, 0), 20.0)
	check(canvas.cards[cone].position_offset.y > before.y + 40.0)


func test_a_mistake_marks_its_node_and_the_world_stays():
	var before := terrain.get_height(9, 9)
	await _drag(_port("land", false, 0), _port("hills", true, 2))
	check_contains(canvas.cards.hills.mistake.text, "scale must be the same everywhere")
	check(canvas.cards.hills.mistake.visible and not canvas.cards.tall.mistake.visible)
	check_eq(terrain.get_height(9, 9), before)
	undo()
	await frames(2)
	check(not canvas.cards.hills.mistake.visible)


func test_nodes_are_copied_with_their_wires_and_a_comment_is_written():
	await _select_all()
	await _key(KEY_C, true)
	await _key(KEY_V, true)
	check_eq(canvas.graph.get_node_list().tall_1.links, {"a": "hills_1"})
	undo()
	await frames(2)
	check_eq(canvas.cards.size(), 5)
	var note := await _add("comment", canvas.size * Vector2(0.7, 0.55))
	await _click(canvas.cards[note].fields.text.get_global_rect().get_center())
	await _type("it's mine")
	check_eq(canvas.graph.get_node_list()[note].values.text, "it's mine")


func test_a_subgraph_is_made_entered_and_left_and_its_parameter_is_set():
	await _select_all()
	await _key(KEY_DELETE)
	for menu: MenuButton in plugin.graph_panel.find_children("*", "MenuButton", true, false):
		if menu.text == "Subgraph":
			menu.get_popup().index_pressed.emit(0)
	await frames(2)
	var height := await _add("height out", canvas.size * Vector2(0.7, 0.1))
	await _drag(_port("subgraph_1", false, 0), _port(height, true, 0))
	await _click_button("Open", plugin.graph_panel)
	await _type_in("amount", "value", "12")
	check_eq(terrain.get_height(3, 3), 12.0)
	await _click_button("Back to the graph", plugin.graph_panel)
	check_eq(canvas.cards.subgraph_1.fields.amount.value, 12.0)
	undo()
	check_eq(terrain.get_height(3, 3), 1.0)


func test_each_example_opens_with_its_cards_apart_and_pictured():
	for preset in ["craters", "dunes", "fjords", "mesas", "terraced_hills", "volcano"]:
		terrain.apply_preset(preset)
		await frames(3)
		var cards: Array = canvas.cards.values()
		var is_pictured := func(card):
			return card.picture.texture != null or not card.picture.visible
		await wait_until(func(): return cards.all(is_pictured), 60.0)
		check(cards.size() > 12 and canvas.graph == terrain.layers[0].graph, preset)
		for card in cards:
			var others := cards.filter(func(it): return it.get_rect().intersects(card.get_rect()))
			check_eq(others.map(func(it): return it.title), [card.title], preset)


func _add(search: String, at: Vector2) -> String:
	await _click(canvas.global_position + at, MOUSE_BUTTON_RIGHT)
	return await _find(search)


func _find(search: String) -> String:
	var before: Array = canvas.cards.keys()
	check(canvas.finder.visible, "the search is open")
	await _type(search, canvas.finder)
	await _key(KEY_ENTER, false, canvas.finder)
	return canvas.cards.keys().filter(func(node): return not node in before)[0]


func _type_in(node: String, input: String, text: String):
	await _click(canvas.cards[node].fields[input].get_global_rect().get_center())
	await _type(text)
	await _key(KEY_ENTER)


func _select_all():
	await _drag(
		canvas.global_position + canvas.size - Vector2(30, 30),
		canvas.global_position + Vector2(4, 50)
	)
	check(canvas.cards.values().all(func(card): return card.selected))


func _title(node: String) -> Vector2:
	return canvas.cards[node].get_titlebar_hbox().get_global_rect().get_center()


func _port(node: String, is_input: bool, index: int) -> Vector2:
	var card: GraphNode = canvas.cards[node]
	var local := (
		card.get_input_port_position(index) if is_input else card.get_output_port_position(index)
	)
	return card.get_global_transform() * local
