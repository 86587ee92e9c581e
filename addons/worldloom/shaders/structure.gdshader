// Bridges, and the aprons around cellars. They share the ground's textures.
shader_type spatial;

// As in terrain.gdshader.
uniform sampler2DArray surface_colors : source_color, filter_linear_mipmap, repeat_enable;
uniform sampler2DArray surface_details : filter_linear_mipmap, repeat_enable;
uniform highp sampler2D surface_table : filter_nearest, repeat_disable;

const float PERIOD = 4096.0;
const int FIRST_PAVING = 16;
// UV2.x says what a face is made of: 0 to 2 are the pavings, and then come these.
const int MASONRY = 3;
const int COPING = 4;

// Godot leaves a shader one of the 16 varyings that every Vulkan device has.
// It holds the UV, which is too large for the half precision of Mobile's own before Godot 4.6, and two
// parts of the face's upward direction. COLOR holds its rightward direction and the third part.
varying vec4 frame;

void vertex() {
	vec3 size = abs(NORMAL);
	bool is_level = size.y > max(size.x, size.z);
	vec3 right = mat3(MODELVIEW_MATRIX) * (!is_level && size.x >= size.z ? vec3(0.0, 0.0, 1.0) : vec3(1.0, 0.0, 0.0));
	vec3 up = mat3(MODELVIEW_MATRIX) * (is_level ? vec3(0.0, 0.0, -1.0) : vec3(0.0, 1.0, 0.0));
	frame = vec4(UV, up.xy);
	COLOR = vec4(right, up.z);
}

void fragment() {
	int facing = int(UV2.x + 0.5);
	// Masonry is cobbles writ large, and coping is pale asphalt.
	int column = FIRST_PAVING + (facing == MASONRY ? 2 : (facing == COPING ? 1 : facing));
	vec4 tiling = texelFetch(surface_table, ivec2(column, 1), 0);
	vec3 uv = vec3(frame.xy * tiling.x / PERIOD * (facing == MASONRY ? vec2(0.4, 0.55) : vec2(1.0)), tiling.w);
	vec4 detail = texture(surface_details, uv);
	vec3 tint = facing == MASONRY ? vec3(1.25, 1.2, 1.12) : (facing == COPING ? vec3(2.05, 1.98, 1.8) : vec3(1.0));
#if CURRENT_RENDERER != RENDERER_COMPATIBILITY
	tint = pow(tint, vec3(2.2));
#endif
	vec3 bump = COLOR.xyz * (detail.x * 2.0 - 1.0) + vec3(frame.zw, COLOR.w) * (detail.y * 2.0 - 1.0);
	ALBEDO = texture(surface_colors, uv).rgb * tint;
	NORMAL = normalize(NORMAL + bump - NORMAL * dot(NORMAL, bump));
	ROUGHNESS = detail.w;
	SPECULAR = mix(0.5, 0.1, ROUGHNESS * ROUGHNESS);
	AO = detail.z;
	AO_LIGHT_AFFECT = 0.3;
}
