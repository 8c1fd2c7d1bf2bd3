// Some phones with ES 2.0 have no `highp` here.
#if __VERSION__ == 100 && !defined(GL_FRAGMENT_PRECISION_HIGH)
#define highp mediump
#endif

uniform sampler2D image;

#if __VERSION__ < 130
varying vec2 texel_place;
varying vec4 tint;
#define texture texture2D
#define result gl_FragColor
#else
in vec2 texel_place;
in vec4 tint;
out vec4 result;
#endif

vec3 encode_srgb(vec3 light) {
    vec3 curved = 1.055 * pow(light, vec3(1.0 / 2.4)) - 0.055;
    return mix(12.92 * light, curved, step(0.0031308, light));
}

vec3 decode_srgb(vec3 encoded) {
    vec3 curved = pow((encoded + 0.055) / 1.055, vec3(2.4));
    return mix(encoded / 12.92, curved, step(0.04045, encoded));
}

// Jimenez's interleaved gradient noise, from 0 to 1.
float noise_at(vec2 pixel) {
    return fract(52.9829189 * fract(dot(pixel, vec2(0.06711056, 0.00583715))));
}

void main() {
    // egui multiplies colours as they are encoded.
    vec4 texel = texture(image, texel_place);
#if IS_TEXTURE_SRGB
    texel.rgb = encode_srgb(texel.rgb);
#endif
    vec4 color = tint * texel;
#if DITHERS
    // Less than half a step either way, so that a flat colour stays flat.
    color.rgb += (noise_at(gl_FragCoord.xy) - 0.5) * 0.95 / 255.0;
#endif
#if IS_TARGET_SRGB
    color.rgb = decode_srgb(color.rgb);
#endif
    result = color;
}
