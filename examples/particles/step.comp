layout(local_size_x = 64) in;

struct Star {
    vec4 position;
    vec4 velocity;
};
layout(std430, binding = 0) buffer Stars { Star stars[]; };

void main() {
    int index = int(gl_GlobalInvocationID.x);
    if (index < stars.length()) {
        advance(stars[index].position, stars[index].velocity);
    }
}
