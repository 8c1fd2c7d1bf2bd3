#pragma once

const int BASE_COLOR = 0;
const int METALLIC_ROUGHNESS = 1;
const int NORMAL = 2;
const int OCCLUSION = 3;
const int EMISSIVE = 4;

uniform sampler2D base_color_map;
uniform sampler2D metallic_roughness_map;
uniform sampler2D normal_map;
uniform sampler2D occlusion_map;
uniform sampler2D emissive_map;

layout(std140) uniform Material {
    vec4 base_color;
    vec3 emissive;
    float metallic;
    float roughness;
    float normal_scale;
    float occlusion_strength;
    float alpha_cutoff;
    bool is_blended;
    bool is_unlit;
    mat3 uv_transforms[5];
    uint uv_sets[5];
} material;

// `uvs` holds the first set of coordinates and then the second.
vec2 uv_of(int map, vec4 uvs) {
    vec2 uv = material.uv_sets[map] == 0u ? uvs.xy : uvs.zw;
    return (material.uv_transforms[map] * vec3(uv, 1.0)).xy;
}

vec4 base_color(vec4 uvs, vec4 vertex_color) {
    return material.base_color * vertex_color * texture(base_color_map, uv_of(BASE_COLOR, uvs));
}
