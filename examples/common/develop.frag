// Turns linear light into a picture: a glow from the mipmaps, a vignette, a tone curve and the sRGB encoding.
uniform sampler2D light;
uniform float glow;
in vec2 uv;
out vec4 color;

// Nine taps hide the square texels of a small level.
vec3 blurred(float level) {
    vec2 texel = exp2(level) / vec2(textureSize(light, 0));
    vec3 sum = vec3(0.0);
    for (int y = -1; y <= 1; y++) {
        for (int x = -1; x <= 1; x++) {
            sum += textureLod(light, uv + vec2(x, y) * texel * 0.75, level).rgb * float((2 - abs(x)) * (2 - abs(y)));
        }
    }
    return sum / 16.0;
}

void main() {
    float wide = log2(float(textureSize(light, 0).y)) - 5.0;
    vec3 linear = textureLod(light, uv, 0.0).rgb + glow * (blurred(wide) + blurred(wide - 2.0));
    linear *= 1.0 - 0.7 * dot(uv - 0.5, uv - 0.5);
    vec3 toned = linear * (1.0 + 6.0 * linear) / (1.2 + linear * (1.6 + 6.0 * linear));
    color = vec4(mix(1.055 * pow(toned, vec3(1.0 / 2.4)) - 0.055, 12.92 * toned, lessThan(toned, vec3(0.0031308))), 1.0);
}
