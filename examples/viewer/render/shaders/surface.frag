// The metallic-roughness model of glTF, under the point light and the environment.
#include "light.glsl"
#include "material.glsl"

uniform samplerCube irradiance;
uniform bool has_faces;

in vec3 world_position;
in vec3 world_normal;
in vec4 world_tangent;
in vec4 uvs;
in vec4 vertex_color;

out vec4 result;

// A mesh with no normals is shaded flat.
vec3 surface_normal() {
    vec3 flat_normal = cross(dFdx(world_position), dFdy(world_position));
    if (length(world_normal) < 0.01) return normalize(flat_normal);
    return normalize(gl_FrontFacing ? world_normal : -world_normal);
}

vec3 mapped_normal(vec3 normal) {
    vec2 uv = uv_of(NORMAL, uvs);
    vec3 bump = texture(normal_map, uv).xyz * 2.0 - 1.0;
    // With no tangents, they are the directions in which u grows and v falls.
    vec2 uv_right = dFdx(uv);
    vec2 uv_up = dFdy(uv);
    float side = sign(uv_right.x * uv_up.y - uv_up.x * uv_right.y);
    vec3 tangent = side * (uv_up.y * dFdx(world_position) - uv_right.y * dFdy(world_position));
    vec3 bitangent = side * (uv_up.x * dFdx(world_position) - uv_right.x * dFdy(world_position));
    float facing = gl_FrontFacing ? 1.0 : -1.0;
    if (world_tangent.w != 0.0) {
        tangent = world_tangent.xyz;
        bitangent = cross(facing * normal, tangent) * world_tangent.w;
    }
    if (material.normal_scale == 0.0 || length(tangent) * length(bitangent) == 0.0) return normal;
    vec3 sideways = bump.x * normalize(tangent) + bump.y * normalize(bitangent);
    return normalize(facing * material.normal_scale * sideways + bump.z * normal);
}

// GGX, with Smith's height-correlated visibility and Schlick's Fresnel term.
vec3 reflectance(vec3 normal, vec3 to_eye, vec3 to_light, vec3 diffuse, vec3 head_on, float roughness) {
    vec3 halfway = normalize(to_eye + to_light);
    float alpha_squared = pow(roughness, 4.0);
    float lit = max(dot(normal, to_light), 1e-4);
    float seen = max(dot(normal, to_eye), 1e-4);
    float spread = pow(max(dot(normal, halfway), 0.0), 2.0) * (alpha_squared - 1.0) + 1.0;
    float distribution = alpha_squared / (PI * spread * spread);
    float masking = lit * sqrt(mix(seen * seen, 1.0, alpha_squared)) + seen * sqrt(mix(lit * lit, 1.0, alpha_squared));
    vec3 fresnel = mix(head_on, vec3(1.0), pow(1.0 - clamp(dot(to_eye, halfway), 0.0, 1.0), 5.0));
    return (1.0 - fresnel) * diffuse / PI + fresnel * distribution * 0.5 / masking;
}

// The share of the environment that is mirrored, by Karis's fit to the integral of the specular term.
vec3 mirrored_share(vec3 head_on, float roughness, float seen) {
    vec4 fit = roughness * vec4(-1.0, -0.0275, -0.572, 0.022) + vec4(1.0, 0.0425, 1.04, -0.04);
    float grazing = min(fit.x * fit.x, exp2(-9.28 * seen)) * fit.x + fit.y;
    return head_on * (fit.z - 1.04 * grazing) + fit.w + 1.04 * grazing;
}

vec3 shade(vec3 color) {
    vec4 packed_factors = texture(metallic_roughness_map, uv_of(METALLIC_ROUGHNESS, uvs));
    float metallic = clamp(material.metallic * packed_factors.b, 0.0, 1.0);
    float roughness = clamp(material.roughness * packed_factors.g, 0.06, 1.0);
    float occlusion = mix(1.0, texture(occlusion_map, uv_of(OCCLUSION, uvs)).r, material.occlusion_strength);
    vec3 diffuse = color * (1.0 - metallic);
    vec3 head_on = mix(vec3(0.04), color, metallic);

    vec3 unmapped = surface_normal();
    vec3 normal = mapped_normal(unmapped);
    vec3 to_eye = normalize(frame.eye - world_position);
    vec3 to_light = normalize(frame.light_position - world_position);
    float lamp = point_light(world_position, normal) * unshadowed(world_position, unmapped);
    vec3 direct = lamp * reflectance(normal, to_eye, to_light, diffuse, head_on, roughness);

    vec3 share = mirrored_share(head_on, roughness, max(dot(normal, to_eye), 0.0));
    vec3 mirrored = textureLod(reflections, reflect(-to_eye, normal), roughness * ROUGHEST_LEVEL).rgb;
    vec3 ambient = share * mirrored + (1.0 - share) * diffuse * textureLod(irradiance, normal, 0.0).rgb;
    return direct + ambient * occlusion * frame.environment_strength;
}

void main() {
    vec4 color = base_color(uvs, vertex_color);
    vec3 emitted = material.emissive * texture(emissive_map, uv_of(EMISSIVE, uvs)).rgb;
    vec3 shaded = shade(color.rgb);
    // Derivatives are undefined once a neighbour has been discarded, so this comes after them.
    if (color.a < material.alpha_cutoff) discard;
    // Points and lines with no normals cannot be lit.
    bool is_lit = has_faces || length(world_normal) > 0.01;
    vec3 light = material.is_unlit ? color.rgb : emitted + (is_lit ? shaded : color.rgb);
    result = vec4(light, material.is_blended ? color.a : 1.0);
}
