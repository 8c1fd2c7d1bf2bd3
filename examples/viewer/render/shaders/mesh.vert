#include "frame.glsl"

// The locations are the same in each program, so one vertex array serves them all.
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec4 tangent;
layout(location = 3) in vec2 first_uv;
layout(location = 4) in vec2 second_uv;
layout(location = 5) in vec4 color;
layout(location = 6) in vec4 joint_indices;
layout(location = 7) in vec4 joint_weights;

PER_DRAW_DATA;
uniform sampler2D joints;

out vec3 world_position;
out vec3 world_normal;
out vec4 world_tangent;
out vec4 uvs;
out vec4 vertex_color;

#ifdef FOR_ONE_FACE
uniform int face;
#endif

mat4 world_from_mesh() {
    if (per_draw.first_joint < 0) return per_draw.world_from_node;
    mat4 sum = mat4(0.0);
    for (int bone = 0; bone < 4; bone++) {
        int row = per_draw.first_joint + int(joint_indices[bone]);
        for (int column = 0; column < 4; column++) {
            sum[column] += joint_weights[bone] * texelFetch(joints, ivec2(column, row), 0);
        }
    }
    return sum / max(dot(joint_weights, vec4(1.0)), 1e-6);
}

// A direction that the mesh lacks stays zero.
vec3 unit(vec3 direction) {
    return dot(direction, direction) > 0.0 ? normalize(direction) : direction;
}

void main() {
    mat4 placement = world_from_mesh();
    // The scale of a model may be tiny, and only directions matter here.
    mat3 turn = mat3(placement) / (length(placement[0].xyz) + length(placement[1].xyz) + length(placement[2].xyz));
    float handedness = determinant(turn) < 0.0 ? -1.0 : 1.0;
    // These cofactors turn a normal as the inverse transpose does, and exist for a flattened mesh too.
    mat3 turn_normal = mat3(cross(turn[1], turn[2]), cross(turn[2], turn[0]), cross(turn[0], turn[1]));

    world_position = (placement * vec4(position, 1.0)).xyz;
    world_normal = unit(handedness * turn_normal * normal);
    world_tangent = vec4(unit(turn * tangent.xyz), handedness * tangent.w);
    uvs = vec4(first_uv, second_uv);
    vertex_color = color;
    gl_PointSize = 3.0;
#ifdef FOR_ONE_FACE
    gl_Position = shadow_clip(world_position, face);
#else
    gl_Position = frame.clip_from_world * vec4(world_position, 1.0);
#endif
}
