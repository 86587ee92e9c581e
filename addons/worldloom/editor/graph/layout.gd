@tool
extends RefCounted
## Where cards stand. A stored layout is in pixels at an editor scale of 1.

const Ui := preload("../ui.gd")

const GAP := Vector2(50.0, 20.0)


static func of(cards: Dictionary) -> Dictionary:
	var layout := {}
	var names := cards.keys()
	names.sort()
	for name: String in names:
		layout[name] = Vector2i((cards[name].position_offset / Ui.scaled(1.0)).round())
	return layout


static func bounds_of(cards: Array) -> Rect2:
	var bounds := Rect2()
	for card: GraphNode in cards:
		var own := Rect2(card.position_offset, card.get_combined_minimum_size())
		bounds = own if card == cards[0] else bounds.merge(own)
	return bounds


## Cards that `layout` lacks go under the others, in columns, each to the right of what it reads.
static func place(cards: Dictionary, nodes: Dictionary, layout: Dictionary) -> void:
	var placed := []
	var sources := {}
	for name: String in cards:
		if layout.get(name) is Vector2i or layout.get(name) is Vector2:
			cards[name].position_offset = Vector2(layout[name]) * Ui.scaled(1.0)
			placed.append(cards[name])
		else:
			var node_of := func(link: String) -> String: return link.get_slice(".", 0)
			var is_shown := func(node: String) -> bool: return node in cards
			sources[name] = nodes[name].links.values().map(node_of).filter(is_shown)
	var gap := GAP * Ui.scaled(1.0)
	var corner := Vector2(0.0, 0.0 if placed.is_empty() else bounds_of(placed).end.y + gap.y)
	for column: Array in _columns(sources):
		var heights := {}
		for name: String in column:
			heights[name] = 0.0
			for source: String in sources[name]:
				heights[name] += cards[source].position_offset.y / sources[name].size()
		column.sort_custom(
			func(a: String, b: String) -> bool: return [heights[a], a] < [heights[b], b]
		)
		var next := corner
		for name: String in column:
			var size: Vector2 = cards[name].get_combined_minimum_size()
			cards[name].position_offset = next
			next.y += size.y + gap.y
			corner.x = maxf(corner.x, next.x + size.x + gap.x)


static func _columns(sources: Dictionary) -> Array[Array]:
	var columns: Array[Array] = []
	var left := sources.duplicate()
	while not left.is_empty():
		var is_left := func(name: String) -> bool: return name in left
		var is_free := func(name: String) -> bool: return not left[name].any(is_left)
		var column := left.keys().filter(is_free)
		# Only a loop leaves none free.
		columns.append(left.keys() if column.is_empty() else column)
		for name: String in columns[-1]:
			left.erase(name)
	# A node that reads nothing stands just before the first that reads it.
	for name: String in [] if columns.is_empty() else columns[0].duplicate():
		var reads := func(other: String) -> bool: return name in sources[other]
		var first := columns.find_custom(func(column: Array) -> bool: return column.any(reads))
		if first > 1:
			columns[0].erase(name)
			columns[first - 1].append(name)
	return columns
