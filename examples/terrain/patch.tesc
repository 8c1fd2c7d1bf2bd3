layout(vertices = 3) out;
in vec2 corner[];
out vec2 kept[];

// It depends on the edge alone, so neighbours agree and leave no crack.
float level(int from, int to) {
    float away = distance(on_surface((corner[from] + corner[to]) / 2.0), eye);
    return clamp(detail * distance(corner[from], corner[to]) / away, 1.0, 64.0);
}

void main() {
    kept[gl_InvocationID] = corner[gl_InvocationID];
    if (gl_InvocationID == 0) {
        vec3 edges = vec3(level(1, 2), level(2, 0), level(0, 1));
        gl_TessLevelOuter[0] = edges.x;
        gl_TessLevelOuter[1] = edges.y;
        gl_TessLevelOuter[2] = edges.z;
        gl_TessLevelInner[0] = (edges.x + edges.y + edges.z) / 3.0;
    }
}
