in vec4 position;
in vec4 velocity;
out vec4 next_position;
out vec4 next_velocity;

void main() {
    next_position = position;
    next_velocity = velocity;
    advance(next_position, next_velocity);
    gl_Position = vec4(0.0);
}
