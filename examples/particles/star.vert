uniform mat4 camera;
uniform float exposure;
in vec4 position;
in vec4 velocity;
out vec3 light;

void main() {
    vec3 old = vec3(1.0, 0.58, 0.26);
    vec3 young = velocity.w > 0.93 ? vec3(1.6, 0.35, 0.6) : vec3(0.26, 0.48, 1.1);
    light = mix(old, young, smoothstep(0.15, 1.1, length(position.xyz))) * position.w * exposure;
    gl_Position = camera * vec4(position.xyz, 1.0);
    gl_PointSize = 1.0;
}
