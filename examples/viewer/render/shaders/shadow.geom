// Sends each triangle to all six faces of the shadow map.
#include "frame.glsl"

layout(triangles) in;
layout(triangle_strip, max_vertices = 18) out;

in vec3 world_position[];
in vec4 uvs[];
in vec4 vertex_color[];

out vec3 layered_position;
out vec4 layered_uvs;
out vec4 layered_color;

void main() {
    for (int face = 0; face < 6; face++) {
        for (int corner = 0; corner < 3; corner++) {
            gl_Layer = face;
            gl_Position = shadow_clip(world_position[corner], face);
            layered_position = world_position[corner];
            layered_uvs = uvs[corner];
            layered_color = vertex_color[corner];
            EmitVertex();
        }
        EndPrimitive();
    }
}
