// The environment, blurred and dimmed, and the model's shadow on an unseen floor.
#include "light.glsl"

in vec2 uv;
out vec4 result;

void main() {
    vec4 far_point = frame.world_from_clip * vec4(uv * 2.0 - 1.0, 1.0, 1.0);
    vec3 ray = normalize(far_point.xyz / far_point.w - frame.eye);
    vec3 light = 0.4 * frame.environment_strength * textureLod(reflections, ray, 2.0).rgb;

    float travel = (frame.floor_height - frame.eye.y) / min(ray.y, -1e-4);
    vec3 on_floor = frame.eye + travel * ray;
    vec3 up = vec3(0.0, 1.0, 0.0);
    float lamp = 0.12 * point_light(on_floor, up) * unshadowed(on_floor, up);
    if (travel > 0.0) light += lamp * (1.0 - smoothstep(1.0, 4.0, length(on_floor.xz)));
    result = vec4(light, 1.0);
}
