// Shades the points that fell in each pixel. With SOLID, the figure is not flat, and light shows its form.
// A cell holds their count, the sum of the shades of the nearest of them, how many those are, and their depth.
uniform sampler2D cells;
uniform sampler2D ramp;
uniform float typicalCount;
uniform bool byDensity;
uniform float gain;
uniform vec4 paper;

out vec4 color;

#ifdef SOLID
uniform sampler2D shadowCells;
// The ray through a pixel, in the shadow map's texels.
uniform mat3 rayOrigin;
uniform mat3 rayDirection;
uniform float texelsPerSunDepth;
uniform float pixelsPerUnit;
uniform bool perspective;
// How far a neighbour may be, in pixels, and the sample's own start for the spirals below.
uniform float reach;
uniform float turn;

vec2 spiral(int index) {
    float angle = 2.3999632 * float(index) + 6.2831853 * turn;
    return vec2(cos(angle), sin(angle));
}

// Darker where nearer points stand around, at every scale: eye-dome lighting (Boucheny, 2009).
float openness(float depth) {
    const int taps = 12;
    float pixelsPerDepth = pixelsPerUnit / (perspective ? depth : 1.0);
    float hidden = 0.0;
    for (int i = 0; i < taps; ++i) {
        float away = 1.2 * pow(max(reach, 1.0), (float(i) + fract(turn)) / float(taps)) - 0.2;
        ivec2 texel = clamp(ivec2(gl_FragCoord.xy + min(away, reach) * spiral(i)), ivec2(0), textureSize(cells, 0) - 1);
        float rise = max(depth - texelFetch(cells, texel, 0).w, 0.0) * pixelsPerDepth;
        hidden += rise / (rise + 2.0 * away + 1.0);
    }
    return exp(-2.2 * hidden / float(taps));
}

float sunlight(float depth) {
    const int taps = 8;
    vec3 pixel = vec3(gl_FragCoord.xy, 1.0);
    vec3 seen = rayOrigin * pixel + rayDirection * pixel * depth;
    float lit = 0.0;
    for (int i = 0; i < taps; ++i) {
        float away = 2.0 * sqrt((float(i) + 0.5) / float(taps));
        vec2 texel = (seen.xy + away * spiral(i)) / vec2(textureSize(shadowCells, 0));
        float behind = -seen.z - textureLod(shadowCells, texel, 0.0).w * texelsPerSunDepth;
        lit += 1.0 - smoothstep(2.0, 6.0, behind - away);
    }
    return lit / float(taps);
}
#endif

void main() {
    vec4 cell = texelFetch(cells, ivec2(gl_FragCoord.xy), 0);
    if (cell.x == 0.0) {
        color = paper;
        return;
    }
    float density = cell.x / typicalCount;
    float shade = byDensity ? 0.5 + log2(density) / 7.0 : cell.y / cell.z;
    vec3 paint = textureLod(ramp, vec2(shade, 0.5), 0.0).rgb * gain;
#ifdef SOLID
    paint *= openness(cell.w) * (vec3(0.42, 0.47, 0.56) + vec3(1.0, 0.92, 0.76) * sunlight(cell.w));
    float cover = 1.0 - exp(-8.0 * density);
#else
    float cover = 1.0 - exp(-3.0 * density);
#endif
    color = mix(paper, vec4(paint, 1.0), cover);
}
