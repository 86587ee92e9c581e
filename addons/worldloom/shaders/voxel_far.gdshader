// The horizon of a block world, where each face has the mean colour of its texture. With the line
// `#define BLENDED` before it, it draws the water.
//
// UV.x: the layer of the texture array + 2048 * (face + 8 * the sky's light + 128 * glows + 256 * is_leafy).
// UV.y: the biome's tint, with a byte for each of red, green and blue, in which 128 is 1.
shader_type spatial;

group_uniforms set_by_the_generator;
uniform sampler2DArray block_textures : source_color, filter_linear_mipmap, repeat_enable;
uniform float ambient_occlusion : hint_range(0.0, 1.0) = 0.7;
uniform float min_light : hint_range(0.0, 1.0) = 0.012;
group_uniforms;

// The colour, which may be too bright for COLOR's precision, and its opacity.
varying vec4 paint;

void vertex() {
	int code = int(UV.x) >> 11;
	int axis = (code >> 1) & 3;
	NORMAL = vec3(equal(ivec3(axis), ivec3(0, 1, 2))) * (float(code & 1) * 2.0 - 1.0);
#ifndef BLENDED
	// Growing each quad in its own plane by a fraction of a pixel closes the pinholes between them.
	int corner = VERTEX_ID & 3;
	vec3 first_axis = axis == 1 ? vec3(1.0, 0.0, 0.0) : vec3(0.0, 1.0, 0.0);
	vec3 second_axis = axis == 2 ? vec3(1.0, 0.0, 0.0) : vec3(0.0, 0.0, 1.0);
	vec3 outward = (corner == 1 || corner == 2 ? first_axis : -first_axis)
			+ (corner >= 2 ? second_axis : -second_axis);
	VERTEX += outward * 0.00008 * length((MODELVIEW_MATRIX * vec4(VERTEX, 1.0)).xyz) / length(MODEL_MATRIX[0].xyz);
#endif
	paint = textureLod(block_textures, vec3(0.5, 0.5, float(int(UV.x) & 2047)), 16.0);
	// Compatibility takes colours as sRGB, and the other renderers as linear.
	float gamma = OUTPUT_IS_SRGB ? 1.0 / 2.2 : 1.0;
	vec3 tint = vec3(ivec3(int(UV.y), int(UV.y) >> 8, int(UV.y) >> 16) & ivec3(255)) / 128.0;
	float leafy = float((code >> 8) & 1);
	// Up close, creases darken walls and crowns, and only the green part of a wall has the tint.
	float creases = max(axis == 1 ? 0.06 : 0.25, 0.3 * leafy) * ambient_occlusion;
	tint = mix(tint, vec3(1.0), axis == 1 ? 0.0 : 0.5 - 0.5 * leafy);
#ifndef BLENDED
	paint.rgb *= pow(max(tint, 0.0), vec3(2.2 * gamma)) * pow(max(1.0 - creases, 0.0), gamma);
#endif
	UV = vec2(float((code >> 7) & 1), leafy);
	UV2 = vec2(0.0, float((code >> 3) & 15) / 15.0 * (1.0 - 0.5 * UV.x));
}

void fragment() {
	ALBEDO = paint.rgb;
	float sky = clamp(UV2.y * 15.0 / 14.0, 0.0, 1.0);
	AO = sky * sky;
	EMISSION = ALBEDO * pow(max(UV.x + min_light * (1.0 - AO), 0.0), OUTPUT_IS_SRGB ? 1.0 / 2.2 : 1.0);
	ROUGHNESS = 1.0;
	SPECULAR = 0.0;
#ifdef BLENDED
	float slant = 1.0 - abs(dot(NORMAL, VIEW));
	ALPHA = mix(OUTPUT_IS_SRGB ? paint.a : pow(max(paint.a, 0.0), 0.35), 1.0, 0.8 * slant * slant * slant);
	ROUGHNESS = 0.2;
	SPECULAR = 0.3 * AO;
#endif
}

// As in voxel_detailed.gdshader, so that the two meet without a seam.
void light() {
	vec3 arriving = LIGHT_COLOR * ATTENUATION / PI * (LIGHT_IS_DIRECTIONAL ? smoothstep(0.3, 0.9, UV2.y) : 1.0);
	float lit = mix(max(dot(NORMAL, LIGHT), 0.0), 1.0, 0.2 * UV.y);
	DIFFUSE_LIGHT += arriving * lit;
#ifdef BLENDED
	SPECULAR_LIGHT += arriving * lit * 2.0 * pow(max(dot(NORMAL, normalize(VIEW + LIGHT)), 0.0), 400.0);
#endif
}
