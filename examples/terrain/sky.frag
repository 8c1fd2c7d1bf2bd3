in vec2 uv;
out vec4 color;

void main() {
    vec4 far = to_world * vec4(uv * 2.0 - 1.0, 1.0, 1.0);
    color = vec4(sky(normalize(far.xyz / far.w - eye)), 1.0);
}
