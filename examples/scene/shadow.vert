in vec3 position;
in mat4 model;

void main() { gl_Position = sun_camera * model * vec4(position, 1.0); }
