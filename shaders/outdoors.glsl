// The sky and the meadow. Needs noise.glsl, and the uniforms `background`, `groundColor` and `towardSun`.
uniform vec3 horizonColor;
uniform vec3 glowColor;

// The air's own colour, which far things fade into.
vec3 air(vec3 direction) {
    float nearSun = max(dot(direction, towardSun), 0.0);
    float glow = nearSun * nearSun;
    float low = 1.0 - clamp(direction.y, 0.0, 1.0);
    low *= low;
    low *= low;
    return mix(background, horizonColor, low * (0.55 + 0.45 * low)) + glowColor * glow * (0.1 + 0.25 * low + 0.3 * glow * glow * glow);
}

vec2 cloudPlace(vec3 direction) {
    return direction.xz / (abs(direction.y) + 0.14) * 1.15 + vec2(7.3, 2.9);
}

// A wavy line around the horizon, from -1 to 1.
float ridge(vec2 heading, float phase) {
    vec2 twice = vec2(heading.x * heading.x - heading.y * heading.y, 2.0 * heading.x * heading.y);
    return 0.55 * sin(7.0 * heading.x + 3.0 * twice.y + phase) + 0.3 * sin(9.0 * twice.x + 8.0 * heading.y - phase) +
           0.15 * sin(23.0 * twice.y + 17.0 * heading.x + 3.0 * phase);
}

// `billows` is noise at `cloudPlace`.
vec3 sky(vec3 direction, float billows) {
    vec3 color = air(direction);
    float nearSun = dot(direction, towardSun);
    color += glowColor * 30.0 * smoothstep(0.99982, 0.99992, nearSun);
    vec3 cloud = mix(horizonColor * 1.12 + 0.12 * glowColor, horizonColor * 0.95 + 0.1 * background, smoothstep(0.2, 0.55, billows));
    cloud += 0.3 * glowColor * max(nearSun, 0.0) * nearSun;
    color = mix(color, cloud, 0.9 * smoothstep(0.04, 0.33, billows) * smoothstep(0.02, 0.2, direction.y));

    vec2 heading = normalize(direction.xz + 1e-6);
    vec3 hill = groundColor * horizonColor + 0.2 * background;
    float hills = 0.13 * step(direction.y, 0.024 + 0.015 * ridge(heading, 0.0)) +
                  0.14 * step(direction.y, 0.009 + 0.009 * ridge(heading.yx, 2.0));
    return mix(color, hill, hills * smoothstep(-0.012, 0.012, direction.y));
}

// `patches` and `tufts` are coarse and fine noise. Under a thick canopy the grass gives way to litter.
vec3 meadow(float patches, float tufts, float canopy) {
    vec3 grass = groundColor * mix(vec3(0.72, 0.85, 0.8), vec3(1.4, 1.17, 1.05), smoothstep(-0.45, 0.45, patches));
    vec3 litter = vec3(0.13, 0.088, 0.045) * (1.0 + patches);
    return mix(grass, litter, 0.7 * smoothstep(0.7, 1.8, canopy + 1.2 * patches + tufts)) * (1.0 + 0.9 * tufts);
}
