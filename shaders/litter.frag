// Cuts a leaf, a twig, a pebble or a flower out of a quad of litter.vert.
#include "gbuffer_output.glsl"
#include "noise.glsl"
#include "litter_kinds.glsl"

flat in vec4 baseColor;
flat in ivec2 kindAndMotion;
flat in vec3 sideways;
flat in vec3 lengthways;
flat in float variety;
in vec3 normal;
in vec2 spot;

// From 0 to 1 and back, once in each unit.
float zigzag(float x) {
    return abs(2.0 * fract(x) - 1.0);
}

void main() {
    int kind = kindAndMotion.x;
    vec3 color = baseColor.rgb;
    float radius = length(spot);
#ifdef FLOWERS
    float turn = atan(spot.y, spot.x) / 6.2831853;
    float petal = zigzag(turn * (kind == daisyKind ? 15.0 : (kind == buttercupKind ? 5.0 : 3.0)));
    float notch = kind == daisyKind ? 0.5 : (kind == buttercupKind ? 0.35 : 0.85);
    bool inside = kind == stemKind || radius < 1.0 - notch * petal * petal * petal;
    color *= kind == stemKind ? 1.0 : 1.0 - 0.12 * petal * petal;
    color *= kind == cloverKind ? 1.0 + 0.3 * smoothstep(0.85, 1.0, 1.0 - abs(radius + 0.25 * petal - 0.6)) : 1.0;
    color = kind == daisyKind && radius < 0.3 ? vec3(0.85, 0.66, 0.1) : color;
    color = kind == buttercupKind && radius < 0.25 ? vec3(0.66, 0.56, 0.1) : color;
    vec2 slope = spot * (kind == buttercupKind ? -0.6 : 0.25);
    int surface = kind == daisyKind ? matte : leaf;
#else
    // A blade on a short stalk, with lobes or with teeth, and veins that slant toward its tip.
    float along = (spot.y + 0.78) / 1.78;
    float vein = zigzag((along - 0.22 * abs(spot.x)) * 4.3);
    float blade = sqrt(max(4.0 * along * (1.0 - along), 0.0)) * (1.08 - 0.3 * along) * (1.0 - (variety < 0.5 ? 0.45 : 0.07) * pow(1.0 - vein, 3.0));
    float bend = 0.6 * (zigzag(0.45 * spot.y + 7.0 * variety) - 0.5) + 0.25 * (zigzag(1.7 * spot.y + 3.0 * variety) - 0.5);
    float acrossTwig = (spot.x - bend) / (0.36 - 0.12 * spot.y);
    float pebble = radius * (1.1 + 0.2 * zigzag(0.6 * spot.x + 0.45 * spot.y + 5.0 * variety));
    bool inside = kind == leafKind ? abs(spot.x) < max(blade, along < 0.5 ? 0.035 : 0.0) : (kind == twigKind ? abs(acrossTwig) < 1.0 : pebble < 1.0);
    float veins = max(1.0 - smoothstep(0.02, 0.06, abs(spot.x)), 0.6 * smoothstep(0.85, 1.0, vein));
    color *= kind == leafKind ? 1.03 + 0.16 * veins - 0.14 * abs(spot.x) / (blade + 0.05) : (kind == pebbleKind ? 1.05 - 0.3 * pebble * pebble * pebble : 1.0);
    // Blotches of decay, and crinkles.
    vec3 blotch = noiseAndSlope(spot * vec2(2.2, 3.5) + 91.0 * variety);
    color *= 1.0 + 0.3 * blotch.x + 0.16 * noise(spot * vec2(9.0, 14.0) + 37.0 * variety);
    vec2 slope = 0.3 * blotch.yz;
    slope += kind == leafKind ? vec2(0.0, 0.3 * (vein - 0.5)) : (kind == twigKind ? vec2(1.3 * acrossTwig, 0.0) : 1.4 * spot * pebble);
    const int surface = matte;
#endif
    if (!inside) {
        discard;
    }
    vec3 facing = normalize(normal + sideways * slope.x + lengthways * slope.y);
    store(packColor(vec4(color, baseColor.a)), packNormal(facing, surface), uint(kindAndMotion.y));
}
