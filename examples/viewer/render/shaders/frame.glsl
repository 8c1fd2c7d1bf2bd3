#pragma once
#include "directions.glsl"

// The shadow map holds distances from the light, as shares of this.
const float SHADOW_RANGE = 16.0;

layout(std140) uniform Frame {
    mat4 clip_from_world;
    mat4 world_from_clip;
    vec3 eye;
    float floor_height;
    vec3 light_position;
    float light_strength;
    float environment_strength;
} frame;

// Where a point falls on one face of the shadow map. Its depth serves only to clip what is behind the light.
vec4 shadow_clip(vec3 point, int face) {
    vec3 seen = (point - frame.light_position) * face_axes(face);
    return vec4(seen.xy, seen.z - 0.1, seen.z);
}
