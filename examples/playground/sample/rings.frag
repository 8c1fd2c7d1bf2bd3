// Edit this file or the one that it includes, and save it.
#include "waves.glsl"

// The playground feeds these two, and `mouse`.
uniform float time;
uniform vec2 resolution;

// Any other uniform gets a control, which starts at its initialiser. GLSL ES has none, and starts each at 0.
#ifdef GL_ES
uniform float warp;
uniform int petals;
uniform vec3 tint;
#else
uniform float warp = 0.4;
uniform int petals = 5;
uniform vec3 tint = vec3(0.1, 0.25, 0.45);
#endif

in vec2 uv;
out vec4 color;

void main() {
    vec2 place = (uv - 0.5) * resolution / resolution.y;
    float radius = length(place);
    float angle = atan(place.y, place.x);
    float phase = radius * (1.0 + warp * 0.5 * sin(float(petals) * angle + time)) * 7.0 - time * 0.4;
    vec3 rings = rainbow(phase * 0.23) * pulse(phase);
    color = vec4(tint * (1.0 - radius) + rings * exp(-1.5 * radius), 1.0);
}
