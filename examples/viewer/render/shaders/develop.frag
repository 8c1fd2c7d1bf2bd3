// Turns linear light into a picture. Colours keep their values up to the knee, and brighter ones fade towards white.
const float KNEE = 0.8;

uniform sampler2D light;
in vec2 uv;
out vec4 result;

void main() {
    vec3 linear = max(textureLod(light, uv, 0.0).rgb, 0.0);
    float peak = max(linear.r, max(linear.g, linear.b));
    if (peak > KNEE) {
        float softened = 1.0 - (1.0 - KNEE) * (1.0 - KNEE) / (peak + 1.0 - 2.0 * KNEE);
        linear = mix(vec3(softened), linear * softened / peak, 1.0 / (0.15 * (peak - softened) + 1.0));
    }
    result = vec4(mix(12.92 * linear, 1.055 * pow(linear, vec3(1.0 / 2.4)) - 0.055, step(0.0031308, linear)), 1.0);
}
