in vec3 point;
out vec4 color;

// How clear the way is along a ray, with a soft edge.
float clearance(vec3 from, vec3 ray) {
    float clear = 1.0;
    for (float away = 0.004; away < 0.4; away *= 1.3) {
        vec3 at = from + ray * away;
        clear = min(clear, 0.5 + 10.0 * (at.y - height_at(at.xz)) / away);
    }
    return max(clear, 0.0);
}

void main() {
    vec2 texel = vec2(1.0 / float(textureSize(heights, 0).x), 0.0);
    float height = height_at(point.xz);
    vec2 slope = vec2(height_at(point.xz - texel) - height_at(point.xz + texel), height_at(point.xz - texel.yx) - height_at(point.xz + texel.yx));
    vec3 normal = normalize(vec3(slope.x, 2.0 * texel.x, slope.y));
    vec3 ray = normalize(point - eye);

    vec3 albedo = mix(vec3(0.17, 0.13, 0.10), vec3(0.05, 0.10, 0.025), smoothstep(0.70, 0.88, normal.y - height * 2.5));
    albedo = mix(vec3(0.36, 0.30, 0.18), albedo, smoothstep(0.0004, 0.002, height));
    albedo = mix(albedo, vec3(0.8), smoothstep(0.105, 0.115, height + 0.07 * normal.y));
    float sun = clearance(vec3(point.x, max(height, 0.0), point.z), TO_SUN);
    vec3 light = albedo * (vec3(2.3, 1.7, 1.1) * sun * max(dot(normal, TO_SUN), 0.0) + vec3(0.16, 0.24, 0.42) * normal.y);

    vec3 bounce = ray * vec3(1.0, -1.0, 1.0);
    vec3 mirrored = mix(vec3(0.04, 0.06, 0.06), sky(bounce), clearance(point, bounce));
    vec3 deep = mix(vec3(0.03, 0.13, 0.12), vec3(0.004, 0.03, 0.06), smoothstep(0.0, 0.008, -height)) * (0.5 + 0.5 * sun);
    light = mix(light, mix(deep, mirrored, 0.1 + 0.7 * pow(1.0 - bounce.y, 5.0)), smoothstep(0.0, 0.0004, -height));

    float haze = 1.0 - exp(-pow(distance(point, eye), 2.5) * 0.75);
    color = vec4(mix(light, sky(vec3(ray.x, 0.03, ray.z)), haze), 1.0);
}
