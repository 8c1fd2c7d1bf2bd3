// One step of an orbit in a galaxy's halo, where the speed of a circular orbit is the same at every radius.
void advance(inout vec4 position, inout vec4 velocity) {
    const float STEP = 0.05;
    position.xyz += velocity.xyz * STEP / 2.0;
    velocity.xyz -= STEP * position.xyz / (dot(position.xyz, position.xyz) + 0.09);
    position.xyz += velocity.xyz * STEP / 2.0;
}
