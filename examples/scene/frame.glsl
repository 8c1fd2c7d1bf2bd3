layout(std140) uniform Frame {
    mat4 camera;
    mat4 sun_camera;
    vec3 eye;
    vec3 to_sun;
    vec3 haze;
};
