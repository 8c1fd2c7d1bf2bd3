#include "frame.glsl"
#include "material.glsl"

#ifdef FOR_ALL_FACES
#define world_position layered_position
#define uvs layered_uvs
#define vertex_color layered_color
#endif

in vec3 world_position;
in vec4 uvs;
in vec4 vertex_color;

void main() {
    // What is blended casts a shadow where it is mostly opaque.
    float cutoff = material.is_blended ? 0.5 : material.alpha_cutoff;
    if (base_color(uvs, vertex_color).a < cutoff) discard;
    gl_FragDepth = distance(world_position, frame.light_position) / SHADOW_RANGE;
}
