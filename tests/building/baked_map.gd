extends RefCounted
## A navigation map of its own, baked from a node's collision as it is now.

const CELL := 0.1

var _map := NavigationServer3D.map_create()
var _region := NavigationServer3D.region_create()


func _init(building: Node):
	NavigationServer3D.map_set_cell_size(_map, CELL)
	NavigationServer3D.map_set_cell_height(_map, CELL)
	NavigationServer3D.map_set_use_edge_connections(_map, false)
	NavigationServer3D.map_set_active(_map, true)
	NavigationServer3D.region_set_map(_region, _map)
	NavigationServer3D.region_set_navigation_mesh(_region, bake(building))


func _notification(what):
	if what == NOTIFICATION_PREDELETE:
		NavigationServer3D.free_rid(_region)
		NavigationServer3D.free_rid(_map)


func is_ready() -> bool:
	return is_in_map(_map, _region)


## Empty if it would end short of `to`.
func find(from: Vector3, to: Vector3) -> PackedVector3Array:
	var path := preload("../navigation/paths.gd").find_on(_map, from, to)
	return (
		path if not path.is_empty() and path[-1].distance_to(to) <= 0.45 else PackedVector3Array()
	)


static func is_in_map(map: RID, region: RID) -> bool:
	if NavigationServer3D.map_get_iteration_id(map) == 0:
		return false
	return NavigationServer3D.map_get_closest_point_owner(map, Vector3.ZERO) == region


static func bake(building: Node) -> NavigationMesh:
	var mesh := NavigationMesh.new()
	mesh.geometry_parsed_geometry_type = NavigationMesh.PARSED_GEOMETRY_STATIC_COLLIDERS
	mesh.cell_size = CELL
	mesh.cell_height = CELL
	mesh.agent_radius = 3 * CELL
	mesh.agent_height = 18 * CELL
	mesh.agent_max_climb = 3 * CELL
	var source := NavigationMeshSourceGeometryData3D.new()
	NavigationServer3D.parse_source_geometry_data(mesh, source, building)
	NavigationServer3D.bake_from_source_geometry_data(mesh, source)
	return mesh
