// What every primitive of a chunk begins with: finds its record, and the placement, planting and specimen that its
// batch belongs to. The records are those of render/lod/primitive.hpp, and the tables those of SceneBuffers.
#include "gbuffer.glsl"
#include "tables.glsl"
#include "view.glsl"

// The template's vertex, and which copy of the template it is in.
layout(location = 0) in vec4 corner;
// 26 bits of first texel, 5 of stride and 1 for paired records; 19 bits of placement, 1 that makes that a planting, and 12 of count.
layout(location = 3) in uvec2 batch;

uniform WordTable chunks;
uniform FloatTable placements;
uniform FloatTable plantings;
uniform FloatTable specimens;
// An offset, and a scale.
uniform vec4 sceneFromDraw;
uniform float growth;

struct Placement {
    // From the part's space to draw space.
    vec3 origin;
    mat3 axes;
    float scale;
    // To add to a record's reach, which then counts from the growth front while there is one.
    float reach;
    float colorShift;
    int variation;
    int role;

    // Of the planting, in scene space: the model's middle, and its X axis, as long as its longest side.
    vec3 middle;
    vec2 xAxis;
    float windPhase;
    vec3 tint;
    vec2 neighbourLayers;
    // Whether all of it stands below those layers.
    bool undergrowth;

    // The first texel of the specimen's header, and that texel: 1 over the model's reach; GrowthFront's `unfolding` and
    // `last`; and 1 if it has branches.
    int specimen;
    vec4 reaches;
    float front;
};

Placement placement;

// Whether this copy of the template is past the end of the batch.
bool surplus() {
    return corner.w >= float(int(batch.y >> 20));
}

int stride() {
    return int(batch.x >> 26 & 31u);
}

#ifdef MORPH
uniform float morphShare;
// How far a record is from the same one in the second keyframe; 0 if it has none.
int pairTexels;
#else
const int pairTexels = 0;
#endif

int firstTexel(int texelsPerRecord) {
#ifdef MORPH
    pairTexels = int(batch.x >> 31) * texelsPerRecord;
#endif
    return int(batch.x & 0x3ffffffu) + (surplus() ? 0 : int(corner.w)) * stride() * (texelsPerRecord + pairTexels);
}

vec4 floatsAt(int texel) {
#ifdef MORPH
    return mix(uintBitsToFloat(fetch(chunks, texel)), uintBitsToFloat(fetch(chunks, texel + pairTexels)), morphShare);
#else
    return uintBitsToFloat(fetch(chunks, texel));
#endif
}

void loadPlacement() {
    bool planted = (batch.y & 0x80000u) != 0u;
    int index = int(batch.y & 0x7ffffu);
    int record = planted ? 0 : 3 * index;
    vec4 origin = fetch(placements, record);
    vec4 xAxis = fetch(placements, record + 1);
    vec4 yAxis = fetch(placements, record + 2);
    int tags = planted ? (index * 32 + (index & 31)) * 4 : floatBitsToInt(yAxis.w) & 0x3fffffff;
    placement.role = tags & 3;
    placement.variation = tags >> 2 & 31;

    int planting = 4 * (tags >> 7);
    vec4 middle = fetch(plantings, planting);
    vec4 turn = fetch(plantings, planting + 1);
    vec4 tint = fetch(plantings, planting + 2);
    vec4 foot = fetch(plantings, planting + 3);
    placement.middle = middle.xyz;
    placement.xAxis = turn.xy;
    placement.windPhase = turn.z;
    placement.tint = tint.rgb;
    placement.neighbourLayers = vec2(turn.w, tint.w);
    placement.undergrowth = foot.w < 0.0;
    placement.specimen = int(middle.w);
    placement.reaches = fetch(specimens, placement.specimen);
#ifdef GROWTH
    placement.front = growth * placement.reaches.z;
#else
    placement.front = 0.0;
#endif

    vec3 x = planted ? vec3(turn.x, 0.0, turn.y) * (abs(foot.w) / sceneFromDraw.w) : xAxis.xyz;
    placement.scale = length(x);
    vec3 y = planted ? vec3(0.0, placement.scale, 0.0) : yAxis.xyz;
    placement.axes = mat3(x, y, cross(x / placement.scale, y));
    placement.origin = planted ? (foot.xyz - sceneFromDraw.xyz) / sceneFromDraw.w : origin.xyz;
    placement.reach = planted ? -placement.front : origin.w;
    placement.colorShift = planted ? 0.0 : xAxis.w;
}

vec3 placed(vec3 point) {
    return placement.origin + placement.axes * point;
}

// A point of draw space, from the model's middle along its own axes, in lengths of its longest side.
vec3 inModel(vec3 point) {
    vec3 offset = point * sceneFromDraw.w + sceneFromDraw.xyz - placement.middle;
    vec2 axis = placement.xAxis;
    float perSquare = 1.0 / dot(axis, axis);
    return vec3(dot(axis, offset.xz) * perSquare, offset.y * sqrt(perSquare),
                (axis.x * offset.z - axis.y * offset.x) * perSquare);
}

// From 0 at the root to 1 at the farthest tip.
float shareOfReach(float reach) {
    return (reach + placement.front) * placement.reaches.x;
}

// Draw units to the model's longest side.
float modelSize() {
    return length(placement.xAxis) / sceneFromDraw.w;
}
