uniform sampler2DArray patterns;
uniform sampler2DShadow shadows;

in vec3 point;
in vec3 facing;
in vec3 pattern_at;
flat in vec4 material;
out vec4 color;

const vec3 SUN = vec3(1.25, 1.0, 0.72);
const vec3 SKY = vec3(0.15, 0.22, 0.38);
const vec3 GROUND = vec3(0.20, 0.15, 0.10);

float sunlight(vec3 normal) {
    vec3 at = (sun_camera * vec4(point + normal * 0.03, 1.0)).xyz * 0.5 + 0.5;
    float sum = 0.0;
    for (int tap = 0; tap < 9; tap++) {
        sum += texture(shadows, at + vec3(tap % 3 - 1, tap / 3 - 1, 0) / 1024.0);
    }
    return any(greaterThan(abs(at - 0.5), vec3(0.49))) ? 1.0 : sum / 9.0;
}

void main() {
    vec3 normal = normalize(facing);
    vec3 to_eye = normalize(eye - point);
    vec3 albedo = material.rgb * texture(patterns, pattern_at).r;
    vec3 sun = SUN * sunlight(normal) * max(dot(normal, to_sun), 0.0);
    float highlight = pow(max(dot(normal, normalize(to_sun + to_eye)), 0.0), 20.0 + 160.0 * material.a);
    float rim = pow(1.0 - clamp(dot(normal, to_eye), 0.0, 1.0), 4.0);
    vec3 ambient = mix(GROUND, SKY, normal.y * 0.5 + 0.5);
    vec3 light = albedo * (sun + ambient) + material.a * (4.0 * highlight * sun + rim * haze);
    color = vec4(mix(light, haze, smoothstep(8.0, 42.0, length(point.xz))), 1.0);
}
