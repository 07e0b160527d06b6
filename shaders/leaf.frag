// scene/maps/leaf_maps.hpp says how the maps lie. NEEDLES and a TWIG have none.
#include "gbuffer_output.glsl"

uniform sampler2D colorMap;
uniform sampler2D reliefMap;
uniform vec3 neutral;
uniform vec3 towardSun;
// How much paler the underside is.
uniform float paleness;

flat in uvec3 surface;
in vec3 normal;
in vec3 across;
in vec2 uv;

// Samples are averaged, so the maps may be sharper than one sample could show.
const float lodBias = -0.8;

void main() {
    vec4 baseColor = unpackColor(surface.x);
#if defined(TWIG)
    store(surface.x, packNormal(normalize(normal), matte), surface.y);
#elif defined(NEEDLES)
    // A needle is shaded by its neighbours toward its base.
    baseColor *= vec4(vec3(0.85 + 0.3 * uv.y), 0.7 + 0.4 * uv.y);
    store(packColor(baseColor), packNormal(normalize(normal), leaf), surface.y);
#elif defined(FLAT_SHADED) && !defined(DEPTH_ONLY)
    store(surface.x, surface.z, surface.y);
    if (texture(colorMap, uv).a < 0.5) {
        discard;
    }
#else
    vec4 texel = texture(colorMap, uv, lodBias);
#ifndef DEPTH_ONLY
    vec3 relief = texture(reliefMap, uv, lodBias).xyz;
    vec2 tilt = 2.0 * relief.xy - 1.0;
    vec3 upward = normalize(normal);
    vec3 right = normalize(across);
    vec3 bumped = right * tilt.x + cross(upward, right) * tilt.y;
    upward *= sqrt(max(1.0 - dot(tilt, tilt), 0.05));
#ifdef SHOOT
    // A shoot is round, and looks the same from behind.
    bumped = normalize(bumped + (gl_FrontFacing ? upward : -upward));
#else
    bumped = normalize(bumped + upward) * (gl_FrontFacing ? 1.0 : -1.0);
#endif
    vec3 color = baseColor.rgb * texel.rgb / neutral;
    // The underside reflects paler, but what shines through it keeps its colour.
    float backlit = smoothstep(0.15, -0.25, dot(bumped, towardSun));
    float pale = gl_FrontFacing ? -0.2 : 1.0 - 0.7 * backlit;
    color = mix(color, vec3(0.06, 0.09, 0.05) + 0.45 * color + 0.6 * dot(color, vec3(0.35, 0.55, 0.1)), pale * paleness * float(surface.z));
#ifdef BLADE
    // Less light gets through near the veins, which the blade is sunk along. Its base is shaded by its neighbours.
    // The means are over 1 because a folded blade also shades itself, which the quad that stands for it does not.
    color *= (1.0 - 0.42 * backlit * max(0.92 - relief.z, 0.0)) * (1.12 - 0.14 * uv.y);
    baseColor.a *= 1.2 - 0.35 * uv.y;
#endif
    store(packColor(vec4(color, baseColor.a)), packNormal(bumped, leaf), surface.y);
#endif
    if (texel.a < 0.5) {
        discard;
    }
#endif
}
