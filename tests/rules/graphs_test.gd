extends "res://tests/harness/test_case.gd"

const Terrains := preload("../terrain/fixtures.gd")


func test_a_script_builds_a_graph_and_the_world_follows_it():
	var graph := _ramp()
	var terrain := _terrain_of(graph)
	check_eq(terrain.get_height(10, 0), 20.0)
	check_eq(graph.set_value("steep", "b", 3), OK)
	check_eq(terrain.get_height(10, 0), 30.0)
	check_eq(graph.rename_node("steep", "ramp"), OK)
	check_eq(graph.get_node_list().ramp.links, {"a": "at.x"})
	check_eq(graph.remove_node("ramp"), OK)
	check_eq(terrain.get_height(10, 0), 0.0)


func test_a_refused_change_names_its_cause_and_changes_nothing():
	var graph := _ramp()
	var before := graph.nodes
	check_eq(graph.add_node("nois"), "")
	check_contains(graph.get_last_error(), 'did you mean "noise"?')
	for case in [
		[graph.connect_nodes.bind("steep", "steep", "b"), "loop"],
		[graph.connect_nodes.bind("at", "steep", "b"), "add .x"],
		[graph.set_value.bind("steep", "b", INF), "finite"],
		[graph.set_value.bind("steep", "b", Vector2.ONE), "must be a number"],
		[graph.rename_node.bind("steep", "a) b"), "cannot be a name"],
		[graph.remove_node.bind("step"), 'did you mean "steep"?'],
	]:
		check_eq(case[0].call(), ERR_INVALID_PARAMETER)
		check_contains(graph.get_last_error(), case[1])
	check_eq(graph.get_preview("steep", Vector2.ZERO, 64, 100_000), null)
	check_eq(graph.nodes, before)


func test_text_that_cannot_be_read_is_never_written_over():
	var graph := WorldloomGraph.new()
	graph.nodes = "a = abs(\nb = abs()"
	check_eq(graph.add_node("noise"), "")
	check_eq(graph.nodes, "a = abs(\nb = abs()")
	check_contains(graph.get_problem().message, "line 2, column 3")


func test_a_graph_that_holds_itself_is_refused():
	var graph := _ramp()
	var terrain := _terrain_of(graph)
	terrain.get_height(0, 0)
	graph.subgraphs = [graph, graph]
	check_contains(terrain.get_settings_problem(), "holds itself")
	check_contains(graph.get_problem().message, "holds itself")
	check_eq(terrain.get_height(10, 0), 20.0)
	graph.subgraphs = []
	check_eq(graph.get_problem(), {})


func test_a_subgraph_in_a_file_of_its_own_is_loaded_on_another_thread():
	var ramp := _ramp()
	ramp.name = "ramp"
	ramp.layout = {"steep": Vector2i(40, 50)}
	check_eq(ResourceSaver.save(ramp, scratch_path("ramp.tres")), OK)
	var text := FileAccess.get_file_as_string(scratch_path("ramp.tres"))
	check_contains(text, "\n\nsteep = multiply(a: at.x, b: 2)\n")
	var thread := Thread.new()
	thread.start(ResourceLoader.load.bind(scratch_path("ramp.tres")))
	var graph := WorldloomGraph.new()
	graph.subgraphs = [thread.wait_to_finish()]
	check_eq(graph.subgraphs[0].layout, ramp.layout)
	graph.paste_nodes("at = position() turned = ramp(x: at.z) top = height_output(value: turned)")
	check_eq(_terrain_of(graph).get_height(10, 4), 8.0)


func test_a_mask_is_the_output_that_it_names():
	var terrain := _terrain_of(null)
	terrain.layers = [Terrains.flat(100)]
	var mask := TerrainGraphMask.new()
	terrain.layers[0].mask = mask
	mask.graph = WorldloomGraph.new()
	mask.graph.nodes = "a = output(name: 'half', value: 0.5) b = output(name: 'all', value: 7)"
	check_eq(terrain.get_height(0, 0), 50.0)
	mask.output = "all"
	check_eq(terrain.get_height(0, 0), 100.0)
	mask.output = "none"
	check_contains(terrain.get_settings_problem(), "layers[0].mask.output")
	mask.output = ""


func _ramp() -> WorldloomGraph:
	var graph := WorldloomGraph.new()
	graph.add_node("position", "at")
	graph.add_node("multiply", "steep")
	graph.set_value("steep", "b", 2.0)
	graph.connect_nodes("at.x", "steep", "a")
	graph.connect_nodes("steep", graph.add_node("height_output"), "value")
	return graph


func _terrain_of(graph: WorldloomGraph) -> TerrainGenerator:
	var terrain := Terrains.bare(Vector2i(32, 32))
	terrain.layers = [TerrainGraphLayer.new()]
	terrain.layers[0].graph = graph
	add_child(terrain)
	return terrain
