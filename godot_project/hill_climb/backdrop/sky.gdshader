// A gradient with a sun or moon, stars and drifting clouds. Lengths are heights of the screen.
shader_type canvas_item;

uniform vec3 sky_color : source_color;
uniform vec3 horizon_color : source_color;
uniform vec3 sun_color : source_color;
uniform float clouds = 0.5;
uniform float stars = 0.0;
uniform float scroll = 0.0;

float random(vec2 cell) {
	return fract(sin(dot(cell, vec2(41.3, 289.1))) * 9758.53);
}

// A row of cells, of which some hold a heap of round puffs on a flat base.
vec3 add_clouds(vec3 under, vec2 at, float size, float pixel) {
	at /= size;
	vec2 cell = vec2(floor(at.x), size);
	vec2 within = vec2(fract(at.x) - 0.5, at.y - 0.2 * random(cell + 3.0));
	float outside = 1.0;
	for (float puff = -2.0; puff <= 2.0; puff++) {
		float radius = 0.095 - 0.027 * abs(puff) + 0.04 * random(cell + puff * 7.0 + 1.0);
		outside = min(outside, distance(within, vec2(puff * 0.095, -0.4 * radius)) - radius);
	}
	float cover = 1.0 - smoothstep(0.0, 1.5 * pixel / size, max(outside, within.y));
	vec3 lit = mix(horizon_color, vec3(1.0), 0.8 * horizon_color.g);
	vec3 color = mix(lit, mix(lit, under, 0.45), smoothstep(-0.08, 0.0, within.y));
	return mix(under, color, 0.85 * cover * step(random(cell), clouds * 1.4 - 0.001));
}

void fragment() {
	float pixel = SCREEN_PIXEL_SIZE.y;
	vec2 at = vec2((UV.x - 0.5) * pixel / SCREEN_PIXEL_SIZE.x, UV.y);
	vec3 color = mix(sky_color, horizon_color, smoothstep(-0.05, 0.6, UV.y));

	vec2 cell = floor(at * 22.0);
	vec2 star = 0.15 + 0.7 * vec2(random(cell), random(cell + 9.0));
	float shine = pow(random(cell + 5.0), 3.0) * (0.8 + 0.2 * sin(TIME * 2.0 + star.x * 40.0));
	color += stars * shine * (1.0 - smoothstep(0.01, 0.06, distance(fract(at * 22.0), star)));

	float from_sun = distance(at, vec2(0.48, 0.2));
	color = mix(color, sun_color, 0.5 * exp(-9.0 * from_sun));
	color = mix(color, sun_color, 1.0 - smoothstep(0.055, 0.055 + 1.5 * pixel, from_sun));

	float drift = scroll + TIME * 0.004;
	color = add_clouds(color, at + vec2(drift, -0.27), 0.36, pixel);
	color = add_clouds(color, at + vec2(1.7 * drift, -0.14), 0.62, pixel);
	COLOR = vec4(color, 1.0);
}
