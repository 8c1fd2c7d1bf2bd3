#pragma once

const float TURN = 6.2831853;

// A bright line at each whole number.
float pulse(float phase) {
    return pow(0.5 + 0.5 * cos(TURN * phase), 6.0);
}

vec3 rainbow(float phase) {
    return 0.6 + 0.4 * cos(TURN * (phase + vec3(0.0, 0.33, 0.67)));
}
