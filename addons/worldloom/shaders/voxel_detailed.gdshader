// Blocks in a world that has light, shapes, tints or flowing liquids.
//
// As it is, it draws opaque blocks. For the other two materials, start a copy with the line
// `#define CUTOUT` or `#define BLENDED`.
//
// UV.x: the layer of the texture array.
// UV.y: darkness (0 to 3) + 4 * corner + 16 * face (-x, +x, -y, +y, -z, +z), and the flags below. From
//   bit 11 up, four bits for each axis give a shape's normal, or the way that a liquid moves.
// UV2.x: the biome's tint, with a byte for each of red, green and blue, in which 128 is 1.
// UV2.y: a shape's place on its texture, with 12 bits for each part, in which 1024 is 1.
// COLOR: the light of blocks, and that of the sky in alpha.
shader_type spatial;
#if defined(CUTOUT) || defined(BLENDED)
render_mode cull_disabled;
#endif

const int LIQUID = 128;
const int SHAPE = 256;
// A shape sways, and a cube has its texture on its side.
const int VARIANT = 512;
const int GLOW = 1024;

group_uniforms set_by_the_generator;
uniform sampler2DArray block_textures : source_color, filter_linear_mipmap, repeat_enable;
uniform float ambient_occlusion : hint_range(0.0, 1.0) = 0.7;
uniform float min_light : hint_range(0.0, 1.0) = 0.012;
uniform bool pixelated = true;
group_uniforms;

/** How bright torches and lamps are. */
uniform float block_light : hint_range(0.0, 4.0) = 1.1;
/** How far the tops of plants move, in blocks. */
uniform float sway : hint_range(0.0, 0.5) = 0.06;

// Godot leaves a shader one of the 16 varyings that every Vulkan device has. It holds the place on
// the texture, its layer plus 2048 for a liquid or a plant, and the brightness. UV and UV2 carry the
// tint and the sky's light.
varying vec4 face;

void vertex() {
	int code = int(UV.y);
	int axis = (code >> 5) & 3;
	float facing = float((code >> 4) & 1) * 2.0 - 1.0;
	vec3 direction = (vec3(ivec3(code >> 11, code >> 15, code >> 19) & ivec3(15)) - 8.0) / 7.0;
	vec4 darkness = vec4(equal(ivec4(code & 3), ivec4(0, 1, 2, 3)));
	float brightness = mix(1.0, dot(darkness, vec4(1.0, 0.5, 0.27, 0.12)), ambient_occlusion);
	bool is_special = (code & LIQUID) != 0;
	vec2 tile_uv;
	if ((code & SHAPE) != 0) {
		NORMAL = normalize(direction);
		tile_uv = vec2(ivec2(int(UV2.y), int(UV2.y) >> 12) & ivec2(4095)) / 1024.0;
		is_special = (code & VARIANT) != 0;
		if (is_special) {
			// Each speed is a multiple of TAU / 3600, as TIME restarts every hour.
			vec2 gust = sin((VERTEX.zx / 8.0 + TIME * vec2(0.3, 0.2)) * TAU);
			VERTEX.xz += gust * sway * (1.0 - tile_uv.y);
			brightness = mix(1.0, 0.65, tile_uv.y * ambient_occlusion);
			// Filtering would wrap the roots round to the top.
			tile_uv.y = mix(0.02, 0.99, tile_uv.y);
		}
	} else {
		NORMAL = vec3(equal(ivec3(axis), ivec3(0, 1, 2))) * facing;
#if !defined(CUTOUT) && !defined(BLENDED)
		// Where a long edge meets short ones, rounding leaves pinholes. Growing each quad in its own
		// plane by a fraction of a pixel closes them.
		int corner = (code >> 2) & 3;
		vec3 first_axis = axis == 1 ? vec3(1.0, 0.0, 0.0) : vec3(0.0, 1.0, 0.0);
		vec3 second_axis = axis == 2 ? vec3(1.0, 0.0, 0.0) : vec3(0.0, 0.0, 1.0);
		vec3 outward = (corner == 1 || corner == 2 ? first_axis : -first_axis)
				+ (corner >= 2 ? second_axis : -second_axis);
		float range = length((MODELVIEW_MATRIX * vec4(VERTEX, 1.0)).xyz) / length(MODEL_MATRIX[0].xyz);
		VERTEX += outward * min(0.0003 + range * 0.00008, 0.02);
#endif
		vec3 at = VERTEX;
		if (is_special) {
			// Rounded, so that the texture has moved by whole blocks when TIME restarts.
			vec3 drift = code >> 11 == 0 ? vec3(0.05, 0.0, 0.025) : round(direction * 7.0) / 5.0;
			at -= fract(drift * TIME * ((code & GLOW) != 0 ? 0.2 : 1.0));
		}
		tile_uv = axis == 1 ? vec2(at.x, facing * at.z) : vec2(facing * (axis == 0 ? -at.z : at.x), -at.y);
		tile_uv = (code & VARIANT) != 0 ? tile_uv.yx : tile_uv;
	}
	face = vec4(tile_uv, UV.x + (is_special ? 2048.0 : 0.0), brightness);
	vec3 tint = vec3(ivec3(int(UV2.x), int(UV2.x) >> 8, int(UV2.x) >> 16) & ivec3(255)) / 128.0;
	UV = tint.rg;
	UV2 = vec2(tint.b, COLOR.a);
	// The light of blocks has no direction, so forms would look flat in it.
	COLOR.rgb *= 0.92 + 0.08 * NORMAL.y - 0.06 * abs(NORMAL.x);
	if ((code & GLOW) != 0) {
		COLOR.rgb = vec3(1.0);
		face.w = 1.0;
		UV2.y *= 0.5;
	}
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
	float special = step(2047.5, face.z);
#ifdef BLENDED
	// Waves repeat in each block, so they match across chunks of any size.
	tile_uv += sin((tile_uv.yx + TIME * vec2(0.2, 0.15)) * TAU) * 0.025 * special;
#endif
	vec4 texel = block_texel(tile_uv, round(face.z - 2048.0 * special));
	// Compatibility takes colours as sRGB, and the other renderers as linear.
	float gamma = OUTPUT_IS_SRGB ? 1.0 / 2.2 : 1.0;
	float green = smoothstep(0.0, 0.01, texel.g - max(texel.r, texel.b));
	vec3 tint = mix(vec3(1.0), pow(max(vec3(UV, UV2.x), 0.0), vec3(2.2 * gamma)), green);
	ALBEDO = texel.rgb * tint * pow(max(face.w, 0.0), gamma);
	float sky = clamp(UV2.y * 15.0 / 14.0, 0.0, 1.0);
	AO = sky * sky;
	vec3 glow = block_light * pow(max(COLOR.rgb, 0.0), vec3(2.4)) + min_light * (1.0 - AO);
	EMISSION = ALBEDO * pow(max(glow, 0.0), vec3(gamma));
	ROUGHNESS = 1.0;
	SPECULAR = 0.0;
#ifdef CUTOUT
	// Gaps close as they shrink below a pixel, so that far crowns neither shimmer nor thin out.
	ALPHA = texel.a + smoothstep(0.04, 0.12, length(fwidth(tile_uv))) * mix(1.0, 0.12, special);
	ALPHA_SCISSOR_THRESHOLD = 0.5;
	// A plant is lit as the ground under it, from either side.
	NORMAL *= FRONT_FACING || special == 0.0 ? 1.0 : -1.0;
#endif
#ifdef BLENDED
	// At a slant, the way through a liquid is longer, and more of the sky is mirrored.
	float slant = 1.0 - abs(dot(NORMAL, VIEW));
	// In linear light, the brighter of two layers counts for more than in Compatibility's sRGB. A
	// liquid is mostly darker than its bed, and glass brighter than the view.
	float alpha = OUTPUT_IS_SRGB ? texel.a : pow(max(texel.a, 0.0), mix(1.5, 0.35, special));
	ALPHA = mix(alpha, 1.0, 0.8 * slant * slant * slant * special);
	ROUGHNESS = 0.2;
	SPECULAR = 0.3 * AO;
#endif
}

// The sun stays out of caves where it casts no shadows, while a game's own lamps light them.
void light() {
	vec3 arriving = LIGHT_COLOR * ATTENUATION / PI * (LIGHT_IS_DIRECTIONAL ? smoothstep(0.3, 0.9, UV2.y) : 1.0);
	float lit = max(dot(NORMAL, LIGHT), 0.0);
#ifdef CUTOUT
	lit = mix(lit, 1.0, 0.2);
#endif
	DIFFUSE_LIGHT += arriving * lit;
#ifdef BLENDED
	SPECULAR_LIGHT += arriving * lit * 2.0 * pow(max(dot(NORMAL, normalize(VIEW + LIGHT)), 0.0), 400.0);
#endif
}
