// Liquids and glass.
//
// A vertex holds only a position in blocks and a UV.
// UV.x: the layer of the texture array.
// UV.y: darkness (0 to 3) + 4 * corner + 16 * face (-x, +x, -y, +y, -z, +z) + 128 * is_liquid.
shader_type spatial;
render_mode cull_disabled, diffuse_lambert;

group_uniforms set_by_the_generator;
uniform sampler2DArray block_textures : source_color, filter_linear_mipmap, repeat_enable;
uniform float ambient_occlusion : hint_range(0.0, 1.0) = 0.7;
uniform bool pixelated = true;
group_uniforms;

/** How strongly liquids ripple. */
uniform float ripple : hint_range(0.0, 4.0) = 1.0;

// Godot leaves a shader one of the 16 varyings that every Vulkan device has.
// It holds the place on the texture, its layer, and 1 for a liquid.
varying vec4 face;

void vertex() {
	int code = int(UV.y + 0.5);
	int axis = (code >> 5) & 3;
	float facing = float((code >> 4) & 1) * 2.0 - 1.0;
	NORMAL = vec3(equal(ivec3(axis), ivec3(0, 1, 2))) * facing;
	float liquid = float(code >> 7);
	vec2 tile_uv = axis == 1 ? vec2(VERTEX.x, facing * VERTEX.z)
			: vec2(facing * (axis == 0 ? -VERTEX.z : VERTEX.x), -VERTEX.y);
	face = vec4(tile_uv, UV.x, liquid);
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
	float liquid = round(face.w);
	// Waves repeat in each block, so they match across chunks of any size. Each speed is a multiple
	// of TAU / 3600, as TIME restarts every hour.
	vec2 wave = sin((tile_uv.yx + TIME * vec2(0.2, 0.15)) * TAU) * liquid * ripple;
	vec4 texel = block_texel(tile_uv + wave * 0.025 + TIME * vec2(0.05, 0.025) * liquid * ripple, layer);
	// At a slant, the way through a liquid is longer, and more of the sky is mirrored.
	float slant = 1.0 - abs(dot(NORMAL, VIEW));
	// In linear light, the brighter of two layers counts for more than in Compatibility's sRGB. A
	// liquid is mostly darker than its bed, and glass brighter than the view.
	float alpha = OUTPUT_IS_SRGB ? texel.a : pow(max(texel.a, 0.0), mix(1.5, 0.35, liquid));
	ALBEDO = texel.rgb;
	ALPHA = mix(alpha, 1.0, 0.8 * slant * slant * slant * liquid);
	ROUGHNESS = 0.2;
	SPECULAR = 0.3;
}
