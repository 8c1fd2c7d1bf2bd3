layout(triangles, equal_spacing, ccw) in;
in vec2 kept[];
out vec3 point;

void main() {
    point = on_surface(mat3x2(kept[0], kept[1], kept[2]) * gl_TessCoord);
    gl_Position = camera * vec4(point, 1.0);
}
