uniform sampler2D albedo;

in vec3 world_normal;
in vec2 texture_uv;

out vec4 color;

const vec3 TO_LIGHT = vec3(0.0, 0.6, 0.8);

void main() {
    float facing = max(dot(normalize(world_normal), TO_LIGHT), 0.0);
    float light = 0.2 + 0.8 * facing;
    color = vec4(texture(albedo, texture_uv).rgb * light, 1.0);
}
