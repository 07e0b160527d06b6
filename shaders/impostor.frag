// One pixel of an impostor, drawn as often as the plant covers it (stochastic transparency: Enderton et al., 2010), so
// that the samples add up to its soft outline. With DEPTH_ONLY it casts the plant's shadow.
#include "tables.glsl"
#include "noise.glsl"
#include "gbuffer.glsl"

uniform WordTable impostors;
uniform int sampleIndex;
uniform vec3 depthFromFragment;

flat in ivec2 picture;
flat in mat3 axes;
flat in vec4 tintAndFade;
flat in vec2 thickness;
in vec3 spotAndSky;

#ifndef DEPTH_ONLY
out uvec4 stored;
#endif

void main() {
    // Each plant has its own random numbers, or those behind would show through the same holes.
    uvec2 pixel = uvec2(ivec2(gl_FragCoord.xy) + ivec2(floatBitsToInt(thickness.x) & 4095, 0));
    vec2 random = fract(pixelRandom(pixel) + float(sampleIndex) * vec2(0.618034, 0.4142136));
    vec2 dither = fract(random.yy * vec2(1.0, 13.0)) - 0.5;
    ivec2 place = clamp(ivec2(spotAndSky.xy * float(picture.y) + 0.6 * dither), 0, picture.y - 1);
    int index = picture.x + place.y * picture.y + place.x;
    uvec4 pair = fetch(impostors, index >> 1);
    // An ImpostorPixel.
    uvec2 words = (index & 1) == 0 ? pair.xy : pair.zw;
    vec4 colorAndCover = unpackColor(words.x);
    if (colorAndCover.a * tintAndFade.a <= random.x) {
        discard;
    }
    vec4 rest = unpackColor(words.y);
    float nearer = 2.0 * rest.z - 1.0;
#ifdef DEPTH_ONLY
    // The depth is a mean through the foliage, and from another direction, so the caster stands back a little.
    gl_FragDepth = gl_FragCoord.z - (nearer - 0.06) * thickness.y;
#else
    int flags = int(words.y >> 24);
    int surface = flags & 1;
    vec2 aside = 2.0 * rest.xy - 1.0;
    vec3 normal = normalize(axes * vec3(aside, sqrt(max(1.0 - dot(aside, aside), 0.01))));
    float depth = dot(depthFromFragment, vec3(1.0 / gl_FragCoord.w, gl_FragCoord.z, 1.0)) - nearer * thickness.x;
    stored = uvec4(packColor(vec4(colorAndCover.rgb * tintAndFade.rgb, float(flags >> 2) / 63.0 * spotAndSky.z)),
                   packNormal(normal * ((flags & 2) != 0 ? sheetNormalLength : tubeNormalLength), surface), floatBitsToUint(depth), 0u);
#endif
}
