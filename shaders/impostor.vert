// A quad that faces the eye, for one plant of a group. It shows the picture of the plant that was baked from the nearest
// direction. The tables are those of SceneBuffers.
#include "gbuffer.glsl"
#include "tables.glsl"
#include "view.glsl"
#include "wind.glsl"

// The group's first slot, and a bit for each of its plants that is drawn.
layout(location = 0) in uvec2 batch;

uniform FloatTable plantings;
// The tree in each slot, four to a texel. Later slots hold the undergrowth, in its own order.
uniform WordTable treeOrder;
uniform int treeCount;
// A texel for each specimen, with its radius and half its height in lengths of its longest side; then the pictures.
uniform WordTable impostors;
uniform int specimenCount;
uniform vec4 sceneFromDraw;
uniform vec2 canopyWeights;
// The depth at which the undergrowth has faded out.
uniform float undergrowthReach;

// The picture's first pixel in the table, and its side.
flat out ivec2 picture;
// The axes of the picture. The third points to the eye.
flat out mat3 axes;
// The tint, and the share of its pixels that are drawn.
flat out vec4 tintAndFade;
// The plant's radius in depth, and in the depth buffer.
flat out vec2 thickness;
// The place in the picture, from 0 to 1; and the share of the sky that the neighbours leave.
out vec3 spotAndSky;

// As in impostor_baker.hpp.
const int side = 64;
const int azimuths = 6;
const int elevations = 3;
const int pixelsPerView = 5460;
const int specimenTexels = 5;

void main() {
    int member = gl_VertexID >> 2;
    bool drawn = (batch.y >> uint(member) & 1u) != 0u;
    int slot = int(batch.x) + (drawn ? member : 0);
    bool tree = slot < treeCount;
    int index = tree ? int(fetch(treeOrder, tree ? slot >> 2 : 0)[slot & 3]) : slot;
    vec4 middle = fetch(plantings, 4 * index);
    vec4 turn = fetch(plantings, 4 * index + 1);
    vec4 tint = fetch(plantings, 4 * index + 2);
    int specimen = int((middle.w + 0.5) / float(specimenTexels));
    float size = length(turn.xy) / sceneFromDraw.w;
    vec2 bounds = uintBitsToFloat(fetch(impostors, specimen).xy) * size;
    vec3 centre = (middle.xyz - sceneFromDraw.xyz) / sceneFromDraw.w;

    vec3 back = towardEyeFrom(centre);
    float level = length(back.xz);
    vec2 heading = level > 1e-4 ? back.xz / level : vec2(0.0, 1.0);
    vec3 right = vec3(heading.y, 0.0, -heading.x);
    axes = mat3(right, cross(back, right), back);
    vec2 halfSize = vec2(bounds.x, bounds.y * level + bounds.x * abs(back.y));

    float azimuth = atan(dot(turn.xy, heading), turn.x * heading.y - turn.y * heading.x) / 6.2831853;
    int column = int(fract(azimuth + 0.5 / float(azimuths)) * 0.9999 * float(azimuths));
    int row = int(back.y > 0.37) + int(back.y > 0.79);
    float pixels = 2.0 * halfSize.y * zoomAt(centre);
    int mip = clamp(int(log2(float(side) / pixels)), 0, 5);
    // Each level has a quarter of the pixels of the one before.
    int before = (4 * side * side - (4 * side * side >> 2 * mip)) / 3;
    picture = ivec2(2 * specimenCount + ((specimen * elevations + row) * azimuths + column) * pixelsPerView + before, side >> mip);

    vec2 corner = vec2(gl_VertexID & 1, gl_VertexID >> 1 & 1);
    vec3 point = centre + axes * vec3((2.0 * corner - 1.0) * halfSize, 0.0);
#ifdef WIND
    point += sway(vec3(0.0, 0.3, 0.0), 0.75 * corner.y, windPhases, turn.z) * size;
#endif
    float fade = tree ? 1.0 : 1.0 - smoothstep(0.7, 1.0, perspective * length(centre) / undergrowthReach);
    gl_Position = drawn && fade > 0.0 ? clipFromDraw * vec4(point, 1.0) : collapsed;

    float radius = length(bounds);
    thickness = vec2(radius * mix(1.0, dot(back, drawFromView[2]), perspective), -0.5 * radius * (clipFromDraw * vec4(back, 0.0)).z);
    tintAndFade = vec4(tint.rgb, fade);
    float atFoot = exp(-0.6 * clamp(dot(vec2(turn.w, tint.w), canopyWeights), 0.0, 1.5));
    spotAndSky = vec3(corner, mix(atFoot, 1.0, tree ? mix(0.7, corner.y, level) : 0.0));
}
