extends RefCounted
## Asks the navigation map of a node's world.


## Makes the map take on each change in the next physics frame, however busy the machine is.
static func make_prompt(node: Node):
	ProjectSettings.set_setting("navigation/world/region_use_async_iterations", false)
	NavigationServer3D.map_set_use_async_iterations(map_of(node), false)


static func map_of(node: Node) -> RID:
	return node.get_viewport().world_3d.navigation_map


static func find(node: Node, from: Vector3, to: Vector3) -> PackedVector3Array:
	return find_on(map_of(node), from, to)


## Unlike `map_get_path`, it does not give up after 4,096 polygons.
static func find_on(map: RID, from: Vector3, to: Vector3) -> PackedVector3Array:
	var query := NavigationPathQueryParameters3D.new()
	query.map = map
	query.start_position = from
	query.target_position = to
	query.set("path_search_max_polygons", 0)
	var result := NavigationPathQueryResult3D.new()
	NavigationServer3D.query_path(query, result)
	return result.path
