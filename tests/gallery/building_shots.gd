## The gallery's pictures of buildings. Their cameras are placed by the plan.

const PRESETS := ["panel_block", "courtyard_block", "tower", "cottage"]
const VIEWS := ["street", "air", "porch", "room", "hall", "stairs", "cutaway"]
const FURNISHED := ["furnished_block", "furnished_cottage"]
const ROOMS := ["living_room", "kitchen", "bedroom", "bathroom", "hall"]
## Each with the rooms that show what it is for.
const USES := {
	"shops": ["shop"],
	"offices": ["office", "meeting_room"],
	"inn": ["taproom"],
	"warehouse": ["warehouse"],
	"town_hall": ["great_hall"],
	"crescent": ["living_room"],
}
const KIT := "res://addons/worldloom/kits/timber.tres"
const EYE := Vector3.UP * 1.6


static func names() -> Array:
	var all := []
	for preset in PRESETS:
		all.append_array(VIEWS.map(func(view): return "%s-%s" % [preset, view]))
	for preset in FURNISHED:
		all.append_array((ROOMS + ["cutaway"]).map(func(view): return "%s-%s" % [preset, view]))
	for preset in USES:
		var views: Array = USES[preset] + ["street", "air", "porch", "cutaway"]
		all.append_array(views.map(func(view): return "%s-%s" % [preset, view]))
	for view in ["street", "porch", "living_room", "bedroom"]:
		all.append("furnished_cottage-%s-kit" % view)
	return all + ["furnished_block-lift", "shops-street-kit"]


## A building on a lawn, with a sun and a camera.
static func stage(shot_name: String) -> BuildingGenerator:
	var building := BuildingGenerator.new()
	building.apply_preset(shot_name.get_slice("-", 0))
	if shot_name.ends_with("-kit"):
		building.style.kit = load(KIT)
	var plan := building.get_plan()
	var bounds := _bounds(plan.outline)
	var inward: Vector3 = plan.sections[0].entrance_direction
	var outdoors = load("res://addons/worldloom/extras/outdoors.tscn").instantiate()
	outdoors.view_distance = 600.0
	outdoors.sun_azimuth = rad_to_deg(atan2(inward.x, inward.z)) - 35.0
	building.add_child(outdoors)
	add_lawn(building, bounds if building.has_basement else Rect2(), plan.courtyards, bounds)
	var view := shot_name.get_slice("-", 1)
	if view == "cutaway":
		building.show_floors_up_to(mini(1, building.floor_count - 1))
	var is_tour: bool = (
		building.furnished and view in ROOMS + USES.get(shot_name.get_slice("-", 0), [])
	)
	var line := (
		across(building, view)
		if is_tour
		else _line_of_sight(building, view.replace("lift", "hall"), bounds)
	)
	var camera := Camera3D.new()
	camera.fov = 70.0 if is_tour or view in ["lift", "room", "hall", "stairs"] else 45.0
	camera.near = 0.1
	camera.far = 900.0
	camera.transform = Transform3D(Basis.looking_at(line[1] - line[0]), line[0])
	building.add_child(camera)
	if view == "lift":
		building.interior_loaded.connect(func(): _face_lift(camera), CONNECT_DEFERRED)
	return building


## The eye and what it looks at.
static func _line_of_sight(building: BuildingGenerator, view: String, bounds: Rect2) -> Array:
	var section: Dictionary = building.get_plan().sections[0]
	var out: Vector3 = -section.entrance_direction
	var side := out.cross(Vector3.UP)
	var height: float = section.roof_elevation
	var size := maxf(bounds.size.length() * 0.74, height * 1.2) + 9.0
	var middle := Vector3(bounds.get_center().x, 0, bounds.get_center().y)
	match view:
		"street":
			return [
				middle + (out + side * 0.62) * size * 0.9 + EYE,
				middle + side * size * 0.08 + Vector3.UP * (height / 2 + size * 0.04)
			]
		"air":
			var above := Vector3.UP * (height + size * 0.3)
			return [
				middle + (out - side * 0.3) * size * 1.15 + above, middle + Vector3.UP * height / 2
			]
		"porch":
			return [
				section.entrance + out * 4 + side * 4.5 + EYE, section.entrance - out * 4 + EYE * 2
			]
		"cutaway":
			var part := _bounds(section.polygon)
			var floor_middle := Vector3(part.get_center().x, 4, part.get_center().y)
			return [floor_middle + (out * 0.5 + Vector3.UP) * part.size.length(), floor_middle]
	var type: String = {"room": "living_room", "hall": "hall", "stairs": "stairwell"}[view]
	var rooms := building.get_rooms(type).filter(func(room): return room.floor in [0, 1])
	var room: Dictionary = rooms[-1] if view != "stairs" else rooms[0]
	var area := _bounds(room.polygon)
	var up: Vector3 = Vector3.UP * room.elevation + EYE
	var target := Vector3(area.get_center().x, -0.3, area.get_center().y) + up
	if view == "stairs":
		var back: Vector3 = (room.center + EYE - target).slide(Vector3.UP).normalized()
		return [room.center + EYE + back * 1.4 + back.cross(Vector3.UP) * 0.6, target]
	# Along the longest line through the room, from the end that is deeper in the building.
	var longest := [room.center, room.center]
	for turn in 24:
		var step := Vector3.FORWARD.rotated(Vector3.UP, turn * PI / 24) * 0.1
		var ends := [step, -step].map(func(way): return _walk(building, room, way))
		if ends[0].distance_to(ends[1]) > longest[0].distance_to(longest[1]):
			longest = ends
	longest.sort_custom(func(a, b): return absf(a.z - middle.z) < absf(b.z - middle.z))
	return [longest[0] + EYE, longest[1] + EYE * 0.7]


## Opens its doors, and looks in from the landing.
static func _face_lift(camera: Camera3D):
	var lift: BuildingLift = camera.get_tree().get_first_node_in_group("building_lifts")
	lift.call_to(0)
	lift.call_to(2)
	var eye := lift.get_landing_position(0) + EYE * 0.9 + lift.global_basis * Vector3(0.45, 0, 0.5)
	camera.look_at_from_position(eye, lift.get_button_position(0, true) + lift.global_basis.x * 0.6)


## From the side of the largest room of a type that is farthest from its furniture.
static func across(building: Node3D, type: String) -> Array:
	var rooms: Array = building.get_rooms(type)
	var room: Dictionary = rooms.reduce(func(a, b): return a if a.area > b.area else b)
	var pieces: Array = building.get_plan().furniture.filter(func(it): return it.room == room.id)
	var target := Vector3.ZERO
	for piece in pieces:
		target += piece.transform.origin / pieces.size()
	target.y = room.elevation + 0.9
	var eye: Vector3 = room.center + EYE
	for turn in 16:
		var place := (
			_walk(building, room, Vector3.FORWARD.rotated(Vector3.UP, turn * TAU / 16) * 0.1) + EYE
		)
		var is_near := func(it): return it.transform.origin.distance_to(place) < it.size.y + 0.2
		if place.distance_to(target) > eye.distance_to(target) and not pieces.any(is_near):
			eye = place
	building.doors_open = false
	return [eye, target]


## The last place from the middle of a room that is well clear of its walls.
static func _walk(building: Node3D, room: Dictionary, step: Vector3) -> Vector3:
	var corners := [Vector3(1, 0, 1), Vector3(1, 0, -1), Vector3(-1, 0, 1), Vector3(-1, 0, -1)]
	var place: Vector3 = room.center
	for _step in 200:
		var is_inside := func(corner):
			return building.get_room_at(place + step + corner * 0.7) == room
		if not corners.all(is_inside):
			break
		place += step
	return place


static func _bounds(polygon: PackedVector2Array) -> Rect2:
	return Array(polygon).reduce(
		func(rect, point): return rect.expand(point), Rect2(polygon[0], Vector2.ZERO)
	)


## It leaves a hole for the basement.
static func add_lawn(building: Node3D, hole: Rect2, courtyards: Array, built: Rect2):
	var areas := courtyards.map(_bounds)
	var paved := built.grow(7.0)
	hole = hole if hole.has_area() else Rect2(built.get_center(), Vector2.ZERO)
	for turn in 4:
		areas.append(_beside(hole, paved, turn))
	for area in areas:
		_add_ground(building, area, Color(0.38, 0.38, 0.38))
	for turn in 4:
		_add_ground(building, _beside(paved, hole.grow(700.0), turn), Color(0.27, 0.33, 0.19))


## One of the four strips between two rectangles.
static func _beside(inner: Rect2, outer: Rect2, turn: int) -> Rect2:
	var from := [
		outer.position,
		Vector2(outer.position.x, inner.end.y),
		Vector2(outer.position.x, inner.position.y),
		Vector2(inner.end.x, inner.position.y)
	]
	var to := [
		Vector2(outer.end.x, inner.position.y),
		outer.end,
		Vector2(inner.position.x, inner.end.y),
		Vector2(outer.end.x, inner.end.y)
	]
	return Rect2(from[turn], to[turn] - from[turn])


static func _add_ground(building: Node3D, area: Rect2, color: Color):
	var ground := MeshInstance3D.new()
	ground.mesh = PlaneMesh.new()
	ground.mesh.size = area.size
	ground.position = Vector3(area.get_center().x, 0, area.get_center().y)
	ground.material_override = StandardMaterial3D.new()
	ground.material_override.albedo_color = color
	ground.cast_shadow = GeometryInstance3D.SHADOW_CASTING_SETTING_OFF
	building.add_child(ground)
