// A pipe, or with BARK wood. scene/maps/bark_maps.hpp says how the maps lie. With DEEP the bark is near enough for its
// ridges to hide and shade one another, and with ROUGH_FOOT another bark breaks through toward the ground.
#include "gbuffer_output.glsl"

in vec4 baseColor;
in vec3 normal;
flat in uint motion;

#ifdef BARK
uniform sampler2D colorMap;
uniform sampler2D reliefMap;
uniform vec3 neutral;
// Texels across and along.
uniform vec2 mapSize;
// As in BarkStyle.
uniform float tilesAround;
uniform float barkDepth;
uniform float matureRadius;
uniform float barkGrain;
uniform float roughFoot;
uniform sampler2D grainMap;
uniform sampler2D footColorMap;
uniform sampler2D footReliefMap;
uniform vec3 towardSun;

in vec3 tangent;
in vec3 towardEye;
in vec3 barkPlace;
flat in float treeSize;
#ifdef SWOLLEN
in vec3 parentPlace;
in vec3 parentNormal;
flat in vec3 parentAxis;
in float collar;
#endif

// From -1 to 1, in long teeth around the branch. Where two patterns meet along such a line, it passes for a furrow.
float jagged(vec3 place) {
    vec3 waves = abs(fract(place.x * vec3(5.0, 13.0, 37.0) + place.y * vec3(0.3, -0.9, 1.7)) - 0.5);
    return dot(waves - 0.25, vec3(1.7, 1.4, 0.9));
}

void main() {
    vec3 outward = normalize(normal);
    vec3 place = barkPlace;
    vec4 change = vec4(dFdx(place.xy), dFdy(place.xy));
    vec3 along = tangent;
#ifdef SWOLLEN
    float joined = clamp(collar, 0.0, 1.0);
    outward = normalize(mix(outward, normalize(parentNormal), joined * joined * (0.35 + 0.65 * joined * joined)));
    bool ofParent = collar > 0.86 + 0.12 * jagged(place);
    change = mix(change, vec4(dFdx(parentPlace.xy), dFdy(parentPlace.xy)), bvec4(ofParent));
    along = ofParent ? parentAxis : along;
    place = ofParent ? parentPlace : place;
#endif
    vec3 across = normalize(cross(along, outward) + 1e-6);
    along = cross(outward, across);

    // The pattern's size follows the radius. Stretching it smoothly would shear it, so it comes in powers of two.
    float level = floor(0.5 - log2(max(place.z, 1e-20)) + 0.16 * jagged(place));
    float tiles = level < 0.0 ? tilesAround * exp2(-level) : max(tilesAround - level, 1.0);
    vec2 scale = tiles * vec2(1.0, -exp2(level) / 6.2831853 * mapSize.x / mapSize.y);
    vec2 uv = place.xy * scale + 0.37 * level;
    change *= (scale * mapSize).xyxy;
    vec2 squares = vec2(dot(change.xy, change.xy), dot(change.zw, change.zw));
    // Samples are averaged, so the maps may be sharper than one sample could show.
    float lod = 0.5 * log2(mix(min(squares.x, squares.y), max(squares.x, squares.y), 0.2) + 1e-12) - 0.6;
    float mature = smoothstep(0.1 * matureRadius - 1e-6, matureRadius, place.z);
    float strength = mix(0.45, 1.0, mature);

#ifdef DEEP
    // Parallax mapping, iterated (Premecz, 2006). The tube's surface lies at the ridges' usual height.
    vec2 uvPerHeight = barkDepth * strength * vec2(1.0, -mapSize.x / mapSize.y);
    vec3 eye = normalize(towardEye) * mat3(across, along, outward);
    vec2 shift = eye.xy / max(eye.z, 0.4) * uvPerHeight;
    float met = 0.6 * (textureLod(reliefMap, uv, lod + 1.0).b - 0.7);
    met = mix(met, textureLod(reliefMap, uv + shift * met, lod + 1.0).b - 0.7, 0.6);
    uv += shift * met;
#endif
    vec4 relief = textureLod(reliefMap, uv, lod);
    vec3 shade = mix(vec3(1.0), textureLod(colorMap, uv, lod).rgb / neutral, mix(0.6, 1.0, mature));
    vec2 tilt = (2.0 * relief.xy - 1.0) * strength;

#ifdef ROUGH_FOOT
    vec2 footUv = uv * vec2(0.5, 0.6);
    vec4 furrows = textureLod(footReliefMap, footUv, lod - 1.0);
    float age = clamp(1.0 - place.y / (min(roughFoot, 0.12 * treeSize) * (1.0 + 0.2 * jagged(place))), 0.0, 1.0) * step(0.4, place.z);
    float blotch = min(2.0 * textureLod(footReliefMap, uv * vec2(0.5, 1.3), 5.0).b + age * age - 0.4, 1.3);
    float broken = smoothstep(0.07, -0.07, 0.7 * furrows.b + 1.2 * (relief.b - 0.7) + 0.35 - age * (1.7 - 0.4 * age) * (0.45 + 0.55 * blotch));
    shade = mix(shade, textureLod(footColorMap, footUv, lod - 1.0).rgb * vec3(0.98, 0.98, 0.92), broken);
    tilt = mix(tilt, 2.0 * furrows.xy - 1.0, max(broken, 0.5 * age));
    relief.b = mix(relief.b, furrows.b, broken);
#endif

#ifdef DEEP
    vec3 grain = (textureLod(grainMap, uv * 9.0, lod + 1.4).xyz - 0.5) * (barkGrain * strength);
    tilt += 0.9 * grain.xy;
    shade *= 1.0 + 0.35 * grain.z;
#endif
    vec3 bumped = normalize(across * tilt.x + along * tilt.y + outward * sqrt(max(1.0 - dot(tilt, tilt), 0.05)));

#ifdef DEEP
    // What lies in the shadow of a ridge is turned from the sun, since the G-buffer has no other way to say so.
    vec3 sun = towardSun * mat3(across, along, outward);
    float rise = 0.6 * max(sun.z, 0.0);
    float hidden = smoothstep(0.0, 0.15, textureLod(reliefMap, uv + sun.xy * uvPerHeight * 0.6, lod).b - relief.b - rise);
    bumped = normalize(bumped - towardSun * (0.95 * hidden * max(dot(bumped, towardSun), 0.0)));
#endif
    float open = mix(1.0, min(0.4 + relief.b, 1.15), strength);
#ifdef SWOLLEN
    // The foot of a trunk is damp, and green in its hollows.
    float damp = barkGrain > 0.0 ? clamp(1.0 - place.y / (1.0 + 0.5 * jagged(place)), 0.0, 1.3) * step(0.4, place.z) : 0.0;
    shade *= 1.0 - damp * vec3(0.2, 0.13, 0.27) * (1.5 - relief.b);
#endif
    store(packColor(vec4(baseColor.rgb * shade, baseColor.a * open)), packNormal(bumped, matte), motion);
#ifdef DEEP
    // A ray that only grazes the tube passes through the furrows, which makes its outline rough.
    float grazing = dot(normalize(normal), normalize(towardEye));
    bool passes = 0.5 * grazing * grazing < 6.2831853 / tiles * barkDepth * strength * 0.5 * (0.8 - relief.b);
#ifdef SWOLLEN
    passes = passes && collar < 0.05 && place.y > 1.0;
#endif
    if (passes) {
        discard;
    }
#endif
}
#else
void main() {
    store(packColor(baseColor), packNormal(normalize(normal), glossy), motion);
}
#endif
