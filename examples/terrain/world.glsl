// The land covers 0 to 1 in x and z.
uniform sampler2D heights;
layout(std140) uniform View {
    mat4 camera;
    mat4 to_world;
    vec3 eye;
    float detail;
};

const vec3 TO_SUN = vec3(0.83, 0.36, -0.426);

float height_at(vec2 place) { return textureLod(heights, place, 0.0).r; }

vec3 on_surface(vec2 place) { return vec3(place.x, max(height_at(place), 0.0), place.y); }

vec3 sky(vec3 ray) {
    float glare = pow(max(dot(ray, TO_SUN), 0.0), 4.0);
    return mix(vec3(0.5, 0.52, 0.6), vec3(0.05, 0.15, 0.45), sqrt(clamp(ray.y * 2.4, 0.0, 1.0))) + glare * vec3(0.9, 0.5, 0.2);
}
