## Finds the asset slots of a generator from its properties, so that a new one is found too.

## A save holds their contents, and no path.
const COPIED := ["Curve", "Image"]
const STAND_INS := {
	"Material": "StandardMaterial3D",
	"Mesh": "BoxMesh",
	"Texture2D": "GradientTexture2D",
}


## Gives [owner, property, class] for each. Makes the Resources that hold more of them.
static func find(owner: Object) -> Array:
	var slots := []
	for property in ClassDB.class_get_property_list(owner.get_class(), true):
		if property.name == "design" or not property.usage & PROPERTY_USAGE_STORAGE:
			continue
		var type: String = property.hint_string.get_slice(",", 0).split(":")[-1]
		if type in COPIED:
			continue
		if property.type == TYPE_OBJECT and not _is_ours(type):
			slots.append([owner, property.name, type])
		elif property.type == TYPE_OBJECT:
			if owner.get(property.name) == null:
				owner.set(property.name, ClassDB.instantiate(type))
			slots.append_array(find(owner.get(property.name)))
		elif property.type == TYPE_ARRAY:
			var list: Array = owner.get(property.name)
			if list.is_empty() and _is_ours(type) and ClassDB.can_instantiate(type):
				list.append(ClassDB.instantiate(type))
			for item in list.filter(func(it): return it is Resource):
				slots.append_array(find(item))
	return slots


## Puts a new asset in each slot.
static func fill(slots: Array) -> Array:
	var assets := []
	for slot in slots:
		var asset: Resource = ClassDB.instantiate(STAND_INS.get(slot[2], slot[2]))
		if asset is PackedScene:
			var root := MeshInstance3D.new()
			root.mesh = BoxMesh.new()
			asset.pack(root)
			root.free()
		slot[0].set(slot[1], asset)
		assets.append(asset)
	return assets


static func _is_ours(type: String) -> bool:
	return ClassDB.class_exists(type) and ClassDB.class_get_api_type(type) == ClassDB.API_EXTENSION
