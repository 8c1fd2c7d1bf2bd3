in vec3 position;
in vec3 normal;
in vec2 uv;
in mat4 model;
in vec4 paint;
in uint pattern;
in float repeats;
in float gloss;

out vec3 point;
out vec3 facing;
out vec3 pattern_at;
flat out vec4 material;

void main() {
    point = (model * vec4(position, 1.0)).xyz;
    facing = transpose(inverse(mat3(model))) * normal;
    pattern_at = vec3(uv * repeats, float(pattern));
    material = vec4(pow(paint.rgb, vec3(2.2)), gloss);
    gl_Position = camera * vec4(point, 1.0);
}
