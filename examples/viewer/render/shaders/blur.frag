// One face of the environment, averaged over the directions that a surface takes light from.
#include "directions.glsl"

const int SAMPLES = 256;

uniform int face;
uniform float roughness;
uniform bool is_matt;

in vec2 uv;
out vec4 result;

#if HAS_PICTURE
uniform samplerCube picture;

// A level whose texels cover the sample's solid angle keeps a small, bright lamp from making speckles.
vec3 surroundings(vec3 direction, float solid_angle) {
    float texels = 6.0 * pow(float(textureSize(picture, 0).x), 2.0);
    return textureLod(picture, direction, max(0.5 * log2(solid_angle * texels / (4.0 * PI)) + 1.0, 0.0)).rgb;
}
#else
float panel(vec3 direction, vec3 centre, float size) {
    return smoothstep(1.0 - size, 1.0 - size / 3.0, dot(direction, normalize(centre)));
}

// A studio: a cool ceiling, a dark floor, and three soft lamps.
vec3 surroundings(vec3 direction, float solid_angle) {
    vec3 room = mix(vec3(0.14, 0.135, 0.13), vec3(0.5, 0.56, 0.66), smoothstep(-0.25, 0.5, direction.y));
    room += vec3(2.6, 2.4, 2.1) * panel(direction, vec3(-0.5, 0.7, 0.6), 0.09);
    room += vec3(1.3, 1.4, 1.6) * panel(direction, vec3(0.9, 0.3, 0.3), 0.09);
    return room + vec3(1.4) * panel(direction, vec3(0.1, 0.8, -0.7), 0.07);
}
#endif

void main() {
    vec3 normal = normalize(face_axes(face) * vec3(uv * 2.0 - 1.0, 1.0));
    if (roughness == 0.0) {
        result = vec4(surroundings(normal, 2e-5), 1.0);
        return;
    }
    vec3 across = normalize(cross(abs(normal.y) < 0.9 ? vec3(0.0, 1.0, 0.0) : vec3(1.0, 0.0, 0.0), normal));
    mat3 around_normal = mat3(across, cross(normal, across), normal);
    float alpha_squared = pow(roughness, 4.0);

    vec4 sum = vec4(0.0);
    for (int index = 0; index < SAMPLES; index++) {
        // The samples lie on a golden spiral, and are as dense as GGX. At a roughness of 1 that is as dense as a cosine.
        float share = (float(index) + 0.5) / float(SAMPLES);
        float angle = 2.39996323 * float(index);
        float cosine_squared = (1.0 - share) / (1.0 + (alpha_squared - 1.0) * share);
        vec3 facet = around_normal * vec3(sqrt(1.0 - cosine_squared) * vec2(cos(angle), sin(angle)), sqrt(cosine_squared));
        float spread = cosine_squared * (alpha_squared - 1.0) + 1.0;
        float density = alpha_squared / (4.0 * PI * spread * spread);

        vec3 direction = is_matt ? facet : reflect(-normal, facet);
        float weight = is_matt ? 1.0 : max(dot(direction, normal), 0.0);
        sum += weight * vec4(surroundings(direction, 1.0 / (float(SAMPLES) * density)), 1.0);
    }
    result = sum / sum.a;
}
