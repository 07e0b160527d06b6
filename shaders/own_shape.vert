// An OwnShapeRecord: a run of triangles of the table that render/own_shape_buffers fills. The template's vertex has the
// number of its triangle in x, and of its corner in y.
#include "placement.glsl"
#include "motion.glsl"
#include "material.glsl"

uniform WordTable ownMeshes;

// The layer of the texture, the surface, the motion, and whether the texture colours it.
flat out uvec4 surface;
out vec4 color;
out vec3 normal;
out vec2 uv;

vec3 turnedBy(vec3 point, vec4 quaternion) {
    return point + 2.0 * cross(quaternion.xyz, cross(quaternion.xyz, point) + quaternion.w * point);
}

void main() {
    loadPlacement();
    int texel = firstTexel(3);
    vec4 origin = floatsAt(texel);
    vec4 rotation = floatsAt(texel + 1);
#ifdef MORPH
    rotation = normalize(rotation);
#endif
    uvec4 record = fetch(chunks, texel + 2);
    float reach = floatsAt(texel + 2).x + placement.reach;
    bool colored = (record.w & 256u) != 0u;
    bool unused = surplus() || corner.x >= float(record.w >> 16);

    uvec4 triangle = fetch(ownMeshes, int(record.y) + (unused ? 0 : int(corner.x)));
    int vertex = int(corner.y < 0.5 ? triangle.x : (corner.y < 1.5 ? triangle.y : triangle.z));
    uvec4 first = fetch(ownMeshes, vertex);
    uvec4 second = fetch(ownMeshes, vertex + 1);
    vec3 offset = uintBitsToFloat(first.xyz);
    vec3 facing = vec3(ivec3(int(second.z)) << ivec3(24, 16, 8) >> 24) / 127.0;
    uv = uintBitsToFloat(second.xy);

    vec3 rest = placed(origin.xyz);
    vec4 colorAndScale = colorAndScaleOf(record.z, record.w, reach, inModel(rest));
    float size = origin.w * colorAndScale.w * unfolded(reach);
    size = size > 0.0 ? max(size, leastLengthAt(rest) / placement.scale) : 0.0;
    vec3 local = inModel(rest + placement.axes * turnedBy(offset * size, rotation));

    vec3 moved = vec3(0.0);
#ifdef WIND
    if ((record.w & 3u) != 0u) {
        float random = float(int(record.z >> 24) + 7 * 8 * placement.variation & 255) / 256.0;
        vec4 turn = flutter(random, windPhases, placement.windPhase);
        vec4 turnBefore = flutter(random, previousWindPhases, placement.windPhase);
        const vec3 middle = vec3(0.0, 0.5, 0.0);
        moved = placement.axes * turnedBy((turnedBy(middle, turn) - turnedBy(middle, turnBefore)) * size, rotation);
        offset = turnedBy(offset, turn);
        facing = turnedBy(facing, turn);
    }
#endif
    vec3 point = swayed(rest, reach) + placement.axes * turnedBy(offset * size, rotation);
    gl_Position = unused ? collapsed : clipFromDraw * vec4(point, 1.0);

    vec3 own = vec3(uvec3(first.w) >> uvec3(0, 8, 16) & 255u) / 255.0;
    // A highlight would be lost under the texture's colours.
    bool plain = placement.role == 0;
    color = colorAndOcclusion(colored ? own * (plain || triangle.w == 0xffffu ? 1.0 : 0.5) : colorAndScale.rgb, local);
    normal = placement.axes * turnedBy(facing, rotation) / placement.scale;
    surface = uvec4(triangle.w, surfaceOf(record.w), motionOf(rest, reach, moved), plain);
}
