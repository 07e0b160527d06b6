// The sky and the far hills. Needs noise.glsl, and the uniforms `background`, `groundColor` and `towardSun`.
uniform vec3 horizonColor;
uniform vec3 glowColor;

vec3 clearSky(vec3 direction) {
    float nearSun = max(dot(direction, towardSun), 0.0);
    float glow = nearSun * nearSun;
    float low = 1.0 - clamp(direction.y, 0.0, 1.0);
    low *= low;
    low *= low;
    return mix(background, horizonColor, low * (0.55 + 0.45 * low)) + glowColor * glow * (0.1 + 0.25 * low + 0.3 * glow * glow * glow);
}

// What the haze leaves of the farthest land.
vec3 distantLand(vec3 direction) {
    return clearSky(vec3(direction.x, 0.0, direction.z)) * 0.5 + 0.22 * background + 0.45 * groundColor * horizonColor;
}

vec2 cloudPlace(vec3 direction) {
    return direction.xz / (abs(direction.y) + 0.14) * 1.5 + vec2(3.3, 12.9);
}

// A wavy line around the horizon, from -1 to 1.
float ridge(vec2 heading, float phase) {
    vec2 twice = vec2(heading.x * heading.x - heading.y * heading.y, 2.0 * heading.x * heading.y);
    return 0.55 * sin(7.0 * heading.x + 3.0 * twice.y + phase) + 0.3 * sin(9.0 * twice.x + 8.0 * heading.y - phase) +
           0.15 * sin(23.0 * twice.y + 17.0 * heading.x + 3.0 * phase);
}

// `cloudNoise` is noise at `cloudPlace`.
vec3 sky(vec3 direction, float cloudNoise) {
    vec3 color = clearSky(direction);
    float nearSun = dot(direction, towardSun);
    color += glowColor * 30.0 * smoothstep(0.99982, 0.99992, nearSun);
    vec3 lit = 0.75 * horizonColor + 0.55 * glowColor + 0.3 * glowColor * max(nearSun, 0.0) * nearSun;
    // A cloud is lit on top, and so on the side that shows higher, where there is less cloud than here.
    vec2 above = cloudPlace(direction + vec3(0.0, 0.018, 0.0));
    float shaded = noise(above) + 0.4665 * noise(octaveTurn * above * 2.7) - 0.45 * cloudNoise;
    vec3 cloud = mix(lit, 0.55 * horizonColor + 0.3 * background + 0.06, smoothstep(0.02, 0.4, shaded));
    color = mix(color, cloud, 0.92 * smoothstep(0.08, 0.4, cloudNoise) * smoothstep(0.02, 0.16, direction.y));

    // Each range of hills is a little clearer than the one behind it, and mist lies at its foot, where it meets the haze.
    vec2 heading = normalize(direction.xz + 1e-6);
    float rough = noise(heading * 31.0);
    float far = 0.03 + 0.022 * ridge(heading, 0.0) + 0.004 * rough;
    float near = 0.011 + 0.012 * ridge(heading.yx, 2.0) - 0.002 * rough;
    vec3 land = distantLand(direction);
    vec3 wooded = mix(land, 0.35 * land + 0.5 * groundColor * horizonColor, 0.3 * smoothstep(0.0, 0.016, direction.y));
    float aboveGround = smoothstep(-0.03, 0.0, direction.y);
    color = mix(color, land, 0.62 * step(direction.y, far) * aboveGround);
    return mix(color, wooded, step(direction.y, near) * aboveGround);
}
