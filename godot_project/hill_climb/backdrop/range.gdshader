// Paints a range of hills, and what grows on it, in one colour that fades into the valley's haze.
shader_type canvas_item;

uniform vec3 color : source_color;
uniform vec3 haze_color : source_color;
// The range's share of the way down the screen.
uniform float horizon = 0.5;

void fragment() {
	COLOR.rgb = mix(color, haze_color, smoothstep(horizon - 0.16, horizon + 0.2, SCREEN_UV.y));
}
