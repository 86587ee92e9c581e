extends RefCounted
## Asks the navigation map of a node's world.


static func map_of(node: Node) -> RID:
	return node.get_viewport().world_3d.navigation_map


## Unlike `map_get_path`, it does not give up after 4,096 polygons.
static func find(node: Node, from: Vector3, to: Vector3) -> PackedVector3Array:
	var query := NavigationPathQueryParameters3D.new()
	query.map = map_of(node)
	query.start_position = from
	query.target_position = to
	query.set("path_search_max_polygons", 0)
	var result := NavigationPathQueryResult3D.new()
	NavigationServer3D.query_path(query, result)
	return result.path
