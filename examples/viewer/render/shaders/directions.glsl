#pragma once

const float PI = 3.14159265;

// The columns are the directions of a cube face's s axis, its t axis and its centre, as GL defines them.
mat3 face_axes(int face) {
    float side = face % 2 == 0 ? 1.0 : -1.0;
    if (face < 2) return mat3(0.0, 0.0, -side, 0.0, -1.0, 0.0, side, 0.0, 0.0);
    if (face < 4) return mat3(1.0, 0.0, 0.0, 0.0, 0.0, side, 0.0, side, 0.0);
    return mat3(side, 0.0, 0.0, 0.0, -1.0, 0.0, 0.0, 0.0, side);
}
