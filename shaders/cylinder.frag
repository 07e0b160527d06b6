#include "gbuffer.glsl"

in vec4 paint;
in vec3 normal;

#ifdef BARK
uniform sampler2DArray barks;

in vec3 tangent;
in vec3 grain;
flat in float bark;

vec3 barkAt(float level) {
    return texture(barks, vec3(2.0 * grain.x, grain.y * exp2(-level) / 6.2831853, bark)).rgb;
}
#endif

void main() {
#ifdef BARK
    // The pattern's length follows the radius. Stretching it smoothly would shear it, so it comes in powers of two, and
    // the nearest even power fades into the nearest odd one.
    float level = log2(max(grain.z, 1e-30));
    float even = 2.0 * floor(0.5 * level + 0.5);
    float odd = 2.0 * floor(0.5 * level) + 1.0;
    vec3 pattern = mix(barkAt(even), barkAt(odd), smoothstep(0.35, 0.65, abs(level - even)));
    float wood = step(0.0, bark);
    vec3 outward = normalize(normal);
    vec2 slope = (pattern.gb - 0.5) * (3.0 * wood);
    float shade = mix(1.0, 1.5 * pattern.r, wood);
    vec3 bumped = normalize(outward - cross(tangent, outward) * slope.x - tangent * slope.y);
    store(vec4(paint.rgb * shade, paint.a), bumped, mix(glossy, matte, wood));
#else
    store(paint, normalize(normal), glossy);
#endif
}
