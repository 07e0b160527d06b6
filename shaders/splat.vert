// A SplatRecord. Each sample puts it somewhere else on what it stands for, so that the samples add up to that thing.
#include "placement.glsl"
#include "motion.glsl"
#include "material.glsl"

// As in the enum SplatSource.
const int tube = 0;
const int sheet = 1;
const int tubeCluster = 2;

flat out uvec3 surface;

vec3 unpackDirection(uint bits) {
    return vec3(ivec3(int(bits)) << ivec3(24, 16, 8) >> 24) / 127.0;
}

void main() {
    loadPlacement();
    int texel = firstTexel(2);
    // The sample's own steps are those of the R sequences (Roberts, 2018), which cover a range evenly.
    vec4 start = fractionsOf(hash(uint(texel - int(batch.x & 0x3ffffffu)) + batch.y * 0x00100000u + uint(placement.variation) * 0x10000u + (batch.y >> 20) * 977u));
    vec2 randoms = fract(start.yz + float(sampleIndex) * vec2(0.618034, 0.4142136));
    texel += (2 + pairTexels) * setInTurn(start.x, stride());
    vec4 centre = floatsAt(texel);
    uvec4 record = fetch(chunks, texel + 1);
    vec2 sideAndSpread = uintBitsToFloat(uvec2(record.x << 16, record.x & 0xffff0000u));
#ifdef MORPH
    uint later = fetch(chunks, texel + 1 + pairTexels).x;
    sideAndSpread = mix(sideAndSpread, uintBitsToFloat(uvec2(later << 16, later & 0xffff0000u)), morphShare);
#endif
    uint flags = record.z >> 24;
    int source = int(flags >> 5);
    float reach = centre.w + placement.reach;

    mat3 rotation = placement.axes / placement.scale;
    vec3 axis = rotation * unpackDirection(record.z);
    float spread = sideAndSpread.y * placement.scale;
    vec3 rest = placed(centre.xyz) + axis * (spread * (2.0 * randoms.x - 1.0));
    vec3 point = swayed(rest, reach);
    vec3 local = inModel(rest);
    vec4 colorAndScale = colorAndScaleOf(record.y, flags, reach, local);

    // A tube shows most from its side, and there all of its normals at once. A sheet shows most face-on.
    vec3 towardEye = towardEyeFrom(point);
    vec3 aside = cross(axis, towardEye);
    float sine = length(aside) + 1e-6;
    vec3 sheetNormal = rotation * unpackDirection(record.w);
    float facing = dot(sheetNormal, towardEye);
    float shown = source == tube ? 1.27 * sine : (source == sheet ? 2.0 * abs(facing) : 1.0);
    vec3 normal = source == tube ? cross(aside, axis) : (source == sheet ? sheetNormal * sign(facing) : towardEye);
    normal = normalize(normal + 1e-3 * towardEye) *
             (source == tube ? tubeNormalLength : (source == sheet ? sheetNormalLength : clusterNormalLength));

    bool wood = source == tube || source == tubeCluster;
    float grown = wood ? (reached(reach) ? thickness(reach) : 0.0) : unfolded(reach) * unfolded(reach);
    float side = sideAndSpread.x * placement.scale * zoomAt(point) * colorAndScale.w * sqrt(shown * grown);

    // No point is smaller than a pixel, so a smaller splat is drawn only that share of the time.
    bool drawn = side * side > randoms.y && !surplus();
    gl_Position = drawn ? clipFromDraw * vec4(point, 1.0) : vec4(2.0, 2.0, 2.0, 1.0);
    gl_PointSize = max(side, 1.0);
    surface = uvec3(packColor(colorAndOcclusion(colorAndScale.rgb, local)), packNormal(normal, surfaceOf(flags)), motionOf(rest, reach, vec3(0.0)));
}
