// Opaque blocks.
//
// A vertex holds only a position in blocks and a UV.
// UV.x: the layer of the texture array.
// UV.y: darkness (0 to 3) + 4 * corner + 16 * face (-x, +x, -y, +y, -z, +z) + 128 * is_liquid.
shader_type spatial;
render_mode diffuse_lambert, specular_disabled;

group_uniforms set_by_the_generator;
uniform sampler2DArray block_textures : source_color, filter_linear_mipmap, repeat_enable;
uniform float ambient_occlusion : hint_range(0.0, 1.0) = 0.7;
uniform bool pixelated = true;
group_uniforms;

// Godot leaves a shader one of the 16 varyings that every Vulkan device has.
// It holds the place on the texture, its layer, and the brightness.
varying vec4 face;

void vertex() {
	int code = int(UV.y + 0.5);
	int axis = (code >> 5) & 3;
	float facing = float((code >> 4) & 1) * 2.0 - 1.0;
	NORMAL = vec3(equal(ivec3(axis), ivec3(0, 1, 2))) * facing;
	vec4 darkness = vec4(equal(ivec4(code & 3), ivec4(0, 1, 2, 3)));
	float brightness = mix(1.0, dot(darkness, vec4(1.0, 0.5, 0.27, 0.12)), ambient_occlusion);

	// Where a long edge meets short ones, rounding leaves pinholes. Growing each quad in its own
	// plane by a fraction of a pixel closes them.
	int corner = (code >> 2) & 3;
	vec3 first_axis = axis == 1 ? vec3(1.0, 0.0, 0.0) : vec3(0.0, 1.0, 0.0);
	vec3 second_axis = axis == 2 ? vec3(1.0, 0.0, 0.0) : vec3(0.0, 0.0, 1.0);
	vec3 outward = (corner == 1 || corner == 2 ? first_axis : -first_axis)
			+ (corner >= 2 ? second_axis : -second_axis);
	float range = length((MODELVIEW_MATRIX * vec4(VERTEX, 1.0)).xyz) / length(MODEL_MATRIX[0].xyz);
	VERTEX += outward * min(0.0003 + range * 0.00008, 0.02);

	vec2 tile_uv = axis == 1 ? vec2(VERTEX.x, facing * VERTEX.z)
			: vec2(facing * (axis == 0 ? -VERTEX.z : VERTEX.x), -VERTEX.y);
	face = vec4(tile_uv, UV.x, brightness);
}

// Blends neighbouring texels over only one pixel of the screen, so they are crisp but not jagged.
vec4 block_texel(vec2 uv, float index) {
	vec2 size = vec2(textureSize(block_textures, 0).xy);
	vec2 texel = uv * size;
	vec2 seam = floor(texel + 0.5);
	vec2 crisp = seam + clamp((texel - seam) / clamp(fwidth(texel), 1e-4, 1.0), -0.5, 0.5);
	// A choice inside the call would compile to SPIR-V that is not valid.
	vec3 place = vec3(pixelated ? crisp / size : uv, index);
	// Ground is mostly seen at a slant, where the usual mipmap is too blurred.
	return textureGrad(block_textures, place, dFdx(uv) * 0.7, dFdy(uv) * 0.7);
}

void fragment() {
	vec2 tile_uv = face.xy;
	float layer = round(face.z);
	float brightness = face.w;
	vec4 texel = block_texel(tile_uv, layer);
	// Compatibility takes ALBEDO as sRGB, and the other renderers as linear.
	ALBEDO = texel.rgb * (OUTPUT_IS_SRGB ? pow(max(brightness, 0.0), 1.0 / 2.2) : brightness);
	ROUGHNESS = 1.0;
	SPECULAR = 0.0;
}
