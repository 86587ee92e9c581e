// A day sky with still clouds. It reads neither the time nor the camera's position, so Godot works
// out its ambient light and reflections only when the sun moves.
shader_type sky;

uniform vec3 zenith_color : source_color = vec3(0.15, 0.34, 0.68);
/** Must equal the fog's colour, or the edge of the world shows. */
uniform vec3 haze_color : source_color = vec3(0.66, 0.78, 0.92);
uniform vec3 glow_color : source_color = vec3(1.0, 0.95, 0.84);
uniform vec3 cloud_color : source_color = vec3(1.0, 0.99, 0.97);
uniform vec3 cloud_shade_color : source_color = vec3(0.66, 0.72, 0.82);
uniform float cloud_cover : hint_range(0.0, 1.0) = 0.42;

// Compatibility gives and takes sky colours in sRGB, the others in linear light. Blending in gamma
// space everywhere gives all three the same sky.
#if CURRENT_RENDERER == RENDERER_COMPATIBILITY
const float GAMMA = 1.0;
#else
const float GAMMA = 2.2;
#endif

vec3 to_gamma(vec3 color) {
	return pow(max(color, 0.0), vec3(1.0 / GAMMA));
}

// Dave Hoskins's "hash without sine": sines of large numbers differ between GPUs.
float hash(vec2 cell) {
	vec3 mixed = fract(cell.xyx * 0.1031);
	mixed += dot(mixed, mixed.yzx + 33.33);
	return fract((mixed.x + mixed.y) * mixed.z);
}

float value_noise(vec2 at) {
	vec2 cell = floor(at);
	vec2 blend = smoothstep(0.0, 1.0, at - cell);
	float near = mix(hash(cell), hash(cell + vec2(1.0, 0.0)), blend.x);
	float far = mix(hash(cell + vec2(0.0, 1.0)), hash(cell + vec2(1.0)), blend.x);
	return mix(near, far, blend.y);
}

float cloud_density(vec2 at, int octaves) {
	float sum = 0.5;
	float amplitude = 0.5;
	for (int octave = 0; octave < octaves; octave++) {
		sum += amplitude * (value_noise(at) - 0.5);
		at = mat2(vec2(1.7, 1.3), vec2(-1.3, 1.7)) * at + 17.0;
		amplitude *= 0.52;
	}
	return sum;
}

// The colour of the clouds along a ray, and how much of the sky they hide.
vec4 clouds(vec3 ray, vec3 to_sun) {
	// The offset bends the layer down to the horizon, as the Earth's curve does.
	vec2 at = 2.2 * ray.xz / (ray.y + 0.18) + vec2(31.0, 8.0);
	float edge = 0.75 - 0.5 * cloud_cover;
	float density = cloud_density(at, 6);
	// Cloud between here and the sun, or overhead, shades this point.
	float shading = cloud_density(at + 0.2 * to_sun.xz + 0.15 * ray.xz, 3);
	float shade = smoothstep(edge - 0.04, edge + 0.3, shading);
	vec3 color = mix(to_gamma(cloud_color) * 1.08, to_gamma(cloud_shade_color), shade);
	return vec4(color, 0.94 * smoothstep(edge, edge + 0.17, density));
}

void sky() {
	vec3 color = to_gamma(haze_color);
	if (EYEDIR.y > 0.0) {
		// The lowest sky stays plain, so that hills lost in the haze leave no outline.
		float clearness = smoothstep(0.0, 0.22, EYEDIR.y);
		float from_sun = distance(EYEDIR, LIGHT0_DIRECTION);
		color = mix(color, to_gamma(zenith_color), (1.0 - exp(-2.4 * EYEDIR.y)) * clearness);
		float glow = 0.45 * exp(-3.0 * from_sun) + 0.55 * exp(-14.0 * from_sun);
		color = mix(color, to_gamma(glow_color) * 1.2, glow * clearness);
		if (!AT_CUBEMAP_PASS) {
			color += to_gamma(glow_color) * (1.0 - smoothstep(0.012, 0.02, from_sun));
		}
		vec4 cloud = clouds(EYEDIR, LIGHT0_DIRECTION);
		color = mix(color, cloud.rgb + 0.3 * glow, cloud.a * clearness);
	}
	COLOR = pow(max(color, 0.0), vec3(GAMMA));
}
