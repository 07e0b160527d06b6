// Foliage that is near enough to show its make. With SPRAY it is a ShapeRecord on a card that shows the whole spray.
// Otherwise it is a LeafRecord, for one BLADE, one SHOOT on crossed cards, the NEEDLES of one, or a TWIG.
#include "placement.glsl"
#include "motion.glsl"
#include "material.glsl"
#include "shape_pose.glsl"

layout(location = 1) in vec3 meshNormal;

// Of a map, in lengths of what it shows.
uniform float mapWidth;
// A LeafBend: arch, fold, curl and ripple.
uniform vec4 bend;
// From a ShootForm: the needles' length, width and angle, and the spiral's depth.
uniform vec4 needleForm;

// Colour, motion, and 1 if its underside is paler; with FLAT_SHADED, the packed normal instead.
flat out uvec3 surface;
out vec3 normal;
out vec3 across;
out vec2 uv;

// The blade's height over its plane, and the slopes of that. `side` tells the halves apart on the midrib.
vec3 bent(vec2 at, float side, vec4 random) {
    vec3 own = bend.xyz * (0.3 + 1.4 * random.xyz);
    float twist = 0.7 * (random.w - 0.5);
    float phase = 19.0 * at.y + 40.0 * random.w + side;
    float ripple = bend.w * 4.0 / (mapWidth * mapWidth);
#ifndef FINE
    ripple = 0.0;
#endif
    return own.x * vec3(at.y * (0.55 - at.y), 0.0, 0.55 - 2.0 * at.y) + own.y * side * vec3(at.x, 1.0, 0.0) -
           own.z * at.x * vec3(at.x, 2.0, 0.0) + twist * vec3(at.x * at.y, at.y, at.x) +
           ripple * at.x * vec3(at.x * sin(phase), 2.0 * sin(phase), 19.0 * at.x * cos(phase));
}

void main() {
    loadPlacement();
#ifdef SPRAY
    int texel = firstTexel(3);
#else
    int texel = firstTexel(5);
#endif
    ShapePose pose = poseOf(texel);
    vec4 random = (vec4(ivec4(int(pose.flags)) >> ivec4(8, 14, 20, 26) & 63) + 0.5) / 64.0;
    vec3 color = pose.color;
    vec3 offset = corner.xyz * vec3(mapWidth, 1.0, 1.0);
    vec3 facing = meshNormal;
    vec3 right = vec3(1.0, 0.0, 0.0);
    uv = vec2(0.5 + corner.x, 1.0 - corner.y);

#if defined(SPRAY)
    offset.z *= mapWidth;
#elif defined(BLADE)
    vec3 height = bent(offset.xy, meshNormal.x, random);
    offset.z = height.x;
    facing = vec3(-height.yz, 1.0);
    right = vec3(1.0, 0.0, height.y);
#elif defined(SHOOT)
    right = cross(vec3(0.0, 1.0, 0.0), meshNormal);
    offset = vec3(0.0, corner.y, 0.0) + right * vec3(1.0, 1.0, needleForm.w) * offset.x;
#elif defined(NEEDLES)
    // As ShootForm::needleOf has it. The template gives the side, which end, and the place along the shoot; and the
    // cosine and sine of the angle around it, with a random number.
    float angle = needleForm.z * (0.8 + 0.4 * meshNormal.z) * (1.0 - 0.85 * pow(corner.z, 8.0));
    vec3 outward = vec3(meshNormal.x, 0.0, needleForm.w * meshNormal.y);
    vec3 needle = outward * sin(angle) + vec3(0.0, cos(angle), 0.0);
    offset = vec3(0.0, (1.0 - needleForm.x) * corner.z, 0.0) + needle * (corner.y * needleForm.x * (1.1 - 0.3 * fract(7.0 * meshNormal.z)));
    // A needle is about as thick as it is wide, so it is a ribbon that faces the viewer.
    vec4 back = vec4(-1.0, -1.0, -1.0, 1.0);
    vec3 eye = rotated(rotated(towardEyeFrom(pose.rest) * placement.axes / placement.scale, pose.rotation * back), floatsAt(texel + 4) * back);
    right = normalize(cross(needle, eye) + 1e-6);
    offset += right * (corner.x * needleForm.y * mix(0.4, 0.2, corner.y));
    facing = normalize(cross(right, needle)) + right * (0.8 * corner.x) + 0.5 * outward;
    color *= vec3(0.82 + 0.24 * meshNormal.z) + vec3(0.3, 0.16, 0.0) * corner.z * corner.z;
    uv = corner.xy;
#elif defined(TWIG)
    offset = corner.xyz * vec3(pose.width, 1.0, pose.width);
    color = mix(solidColor(float(pose.flags >> 16) / 16.0, pose.reach, pose.local), color * vec3(1.5, 1.05, 0.9), 0.35);
#endif

#ifndef SPRAY
    vec4 place = floatsAt(texel + 3);
    vec4 turn = floatsAt(texel + 4);
    offset = place.xyz + rotated(offset * place.w, turn);
    facing = rotated(facing, turn);
    right = rotated(right, turn);
    color *= 1.0 + (random.x - 0.5) * vec3(0.28, 0.18, 0.1);
#endif
    gl_Position = surplus() ? collapsed : clipFromDraw * vec4(posedPoint(pose, offset), 1.0);
    normal = posedDirection(pose, facing);
    across = posedDirection(pose, right);
    surface = uvec3(packColor(colorAndOcclusion(color, pose.local)), pose.motion, (pose.flags & 3u) == 1u);
#ifdef FLAT_SHADED
    surface.z = packNormal(dot(normal, towardEyeFrom(pose.rest)) < 0.0 ? -normal : normal, leaf);
#endif
}
