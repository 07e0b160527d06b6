// What blades, litter and flowers begin with. Each has one cell of a patch's grid. They stay where they are as the camera
// moves, and coming closer only adds the patches of finer grids between them.
#include "color.glsl"
#include "gbuffer.glsl"
#include "ground.glsl"
#include "noise.glsl"
#include "ground_cover.glsl"
#include "view.glsl"
#include "wind.glsl"

// 13 bits each of the patch's place along X and Z, counted in patches of its size, and then its level.
layout(location = 0) in uint plot;

// By level: the patch that the eye is in, and its place within that.
uniform vec4 eyeInPatches[20];

// The members of a TurfDensity, in its order.
uniform vec4 densityTerms;
uniform vec2 densityFade;
// The size of a blade, a leaf or a flower.
uniform float itemSize;
// The least width of anything, over its distance.
uniform float thinnest;
// From draw space to the wind's: a scale, then an offset in x and z.
uniform vec3 windFromDraw;

const float cellsAcross = 12.0;

// As TurfDensity::at.
float density(float away) {
    float steepness = min(densityTerms.z / (away + itemSize) + densityTerms.w, 1.0);
    return densityTerms.x * steepness * min(densityTerms.y / away, 1.0) * (1.0 - smoothstep(densityFade.x, densityFade.y, away));
}

struct Item {
    int corner;
    vec2 place;
    uint bits;
    vec2 lean;
    // The side of its cell.
    float cell;
};

// `kind` keeps blades, litter and flowers from standing in the same places.
Item itemOf(int corners, uint kind) {
    int level = int(plot >> 26);
    vec4 eye = eyeInPatches[level];
    ivec2 fromEye = ((ivec2(int(plot)) >> ivec2(0, 13)) - ivec2(eye.xy) + 4096 & 8191) - 4096;
    float side = itemSize * float(1 << level) / 4.0;

    int cell = int((float(gl_VertexID) + 0.5) / float(corners));
    uint bits = hash(hash(plot) + uint(cell) + kind * 256u);
    vec4 placeAndLean = fractionsOf(bits);
    float row = floor((float(cell) + 0.5) / cellsAcross);
    vec2 place = (vec2(fromEye) - eye.zw + (vec2(float(cell) - row * cellsAcross, row) + placeAndLean.xy) / cellsAcross) * side;
    return Item(gl_VertexID - corners * cell, place, hash(bits), placeAndLean.zw - 0.5, side / cellsAcross);
}

// From 0 to 1, as the eye comes near enough to need the item's patch.
float grownAt(Item item, float away) {
    return clamp(item.cell * item.cell * density(away) - 1.0, 0.0, 1.0);
}

// How far the wind leans a stem, over its height. Gusts run across the grass as waves.
vec3 blownAt(vec2 place, float own, vec4 phases) {
    vec2 inWind = place * windFromDraw.x + windFromDraw.yz;
    vec3 shiver = waves(vec3(2.0 * phases.y + own, 2.0 * phases.y + 3.0 * own, phases.x - 1.7 * inWind.x + 0.4 * inWind.y));
    vec3 lean = 8.0 * sway(vec3(inWind.x, 0.0, inWind.y), 1.0, phases, 0.0);
    return lean + wind * vec3(0.08 * shiver.x + 0.22 * shiver.z + 0.1, 0.0, 0.08 * shiver.y);
}
