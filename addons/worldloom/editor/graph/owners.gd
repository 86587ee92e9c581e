@tool
extends RefCounted
## How graphs and the worlds that hold them know one another.

## The properties under which a generator can hold a graph.
const HOLDERS: Array[StringName] = [
	&"layers", &"surfaces", &"vegetation", &"details", &"biomes", &"volumes", &"mask", &"graph"
]
## The lists whose names each kind of output can have.
const NAMED: Dictionary[String, Array] = {
	"surface_output": [&"surfaces"], "plant_output": [&"vegetation", &"details"]
}

const LAND := """
land = ground()
hills = noise(scale: 256, octaves: 5)
tall = multiply(a: hills, b: 20)
raised = add(a: land.height, b: tall)
height = height_output(value: raised)
"""
const BLOCKS := """
lumps = noise3(scale: 80, octaves: 3)
solid = expression(formula: '64 - y + 40 * a', a: lumps)
density = density_output(value: solid)
"""


static func graphs_in(holder: Variant) -> Array[WorldloomGraph]:
	var graphs: Array[WorldloomGraph] = []
	var waiting := [holder]
	var seen := {}
	while not waiting.is_empty():
		var next: Variant = waiting.pop_front()
		if next is WorldloomGraph:
			if not next in graphs:
				graphs.append(next)
		elif next is Array:
			waiting.append_array(next)
		elif next is Object and not seen.has(next):
			seen[next] = true
			waiting.append_array(HOLDERS.map(next.get))
	return graphs


## The names that an output of this kind can have in a generator.
static func names_in(generator: Node, kind: String) -> Array:
	var names := {}
	if generator is TerrainGenerator:
		for holder: Variant in [generator] + generator.biomes:
			for list: StringName in NAMED[kind] if holder is Object else []:
				var items: Array = holder.get(list)
				# The first surface lies under everything.
				for item: Variant in items.slice(int(holder == generator and list == &"surfaces")):
					if item is Resource:
						names[item.get(&"name")] = true
	return names.keys()


## A layer whose graph has enough nodes to show how they work.
static func new_layer(generator: Node) -> Resource:
	var graph := WorldloomGraph.new()
	graph.paste_nodes(BLOCKS if generator is VoxelWorld else LAND)
	var count := graphs_in(generator).size()
	graph.name = "graph" if count == 0 else "graph_%d" % (count + 1)
	var layer: Resource
	if generator is VoxelWorld:
		layer = VoxelWorldGraphLayer.new()
	else:
		layer = TerrainGraphLayer.new()
		layer.set(&"blend", TerrainGraphLayer.BLEND_REPLACE)
	layer.set(&"graph", graph)
	return layer
