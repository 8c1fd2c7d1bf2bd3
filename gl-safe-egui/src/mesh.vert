#if __VERSION__ < 130
#define in attribute
#define out varying
#endif

// In points, as the positions are.
uniform vec2 screen_size;

in vec2 position;
in vec2 uv;
in vec4 color;

out vec2 texel_place;
out vec4 tint;

void main() {
    vec2 from_top_left = 2.0 * position / screen_size;
    gl_Position = vec4(from_top_left.x - 1.0, 1.0 - from_top_left.y, 0.0, 1.0);
    tint = color;
#if IS_TEXTURE_UPSIDE_DOWN
    texel_place = vec2(uv.x, 1.0 - uv.y);
#else
    texel_place = uv;
#endif
}
