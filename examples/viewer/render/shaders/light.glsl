#pragma once
#include "frame.glsl"

const float ROUGHEST_LEVEL = 5.0;

uniform samplerCubeShadow shadow_map;
uniform samplerCube reflections;

// The share of the point light that reaches a surface.
float unshadowed(vec3 point, vec3 normal) {
    vec3 from_light = point - frame.light_position;
    float texel = 2.0 * length(from_light) / float(textureSize(shadow_map, 0).x);
    // Stepping off the surface keeps it from shadowing itself.
    from_light += 2.5 * texel * normal;
    float depth = min((length(from_light) - texel) / SHADOW_RANGE, 1.0);
    vec3 across = normalize(cross(from_light, vec3(0.8, 0.0, 0.6))) * texel;
    vec3 up = normalize(cross(from_light, across)) * texel;
    float sum = 0.0;
    for (int y = -1; y <= 1; y++) {
        for (int x = -1; x <= 1; x++) {
            sum += texture(shadow_map, vec4(from_light + float(x) * across + float(y) * up, depth));
        }
    }
    return sum / 9.0;
}

// The point light's irradiance on a surface.
float point_light(vec3 point, vec3 normal) {
    vec3 to_light = frame.light_position - point;
    return 22.0 * frame.light_strength * max(dot(normal, normalize(to_light)), 0.0) / dot(to_light, to_light);
}
