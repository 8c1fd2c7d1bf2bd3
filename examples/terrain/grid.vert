in vec2 place;
out vec3 point;

void main() {
    point = on_surface(place);
    gl_Position = camera * vec4(point, 1.0);
}
