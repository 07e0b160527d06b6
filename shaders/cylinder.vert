// A CylinderRecord, or with SWOLLEN a SwollenRecord. The template's position is the cosine and sine of the angle around
// the tube, and that in turns.
#include "placement.glsl"
#include "motion.glsl"
#include "material.glsl"
#include "swelling.glsl"

// Which end; then the cosine and sine of the latitude on that end's cap.
layout(location = 1) in vec3 latitude;

out vec4 baseColor;
out vec3 normal;
flat out uint motion;
#ifdef BARK
out vec3 tangent;
out vec3 towardEye;
// Turns around the tube; then the reach and the radius, in radii of the trunk.
out vec3 barkPlace;
// The model's size, in the same radii.
flat out float treeSize;
#ifdef SWOLLEN
// The same for the nearest point of the parent, its normal and axis, and how far into the collar this is, up to 1.
out vec3 parentPlace;
out vec3 parentNormal;
flat out vec3 parentAxis;
out float collar;
#endif
#endif

// A direction across the tangent that depends on nothing else, so that neighbours agree on their shared ring. Every
// such choice twists somewhere; this one does so in one slanting, downward direction, which few stout limbs take.
vec3 sideOf(vec3 direction) {
    const vec3 pole = vec3(0.28, 0.9408, 0.191);
    const vec3 side = vec3(0.95845, -0.28525, 0.0);
    return normalize(side - (direction + pole) * dot(side, direction) / (1.0001 + dot(pole, direction)));
}

// Turns about an axis. They are counted from a direction near by, so that they do not jump within a triangle.
float turnsAround(vec3 axis, vec3 direction, vec3 near) {
    vec3 side = sideOf(axis);
    near = normalize(near - axis * dot(near, axis) + 1e-6 * side);
    return (atan(dot(near, cross(axis, side)), dot(near, side)) +
            atan(dot(direction, cross(axis, near)), dot(direction, near) + 1e-9)) / 6.2831853;
}

void main() {
    loadPlacement();
#ifdef SWOLLEN
    int texel = firstTexel(9);
#else
    int texel = firstTexel(5);
#endif
    vec4 startTangent = floatsAt(texel + 1);
    vec4 endTangent = floatsAt(texel + 3);
    vec4 record = floatsAt(texel + 4);
    bool atEnd = latitude.x > 0.5;
    float grown = extension(startTangent.w + placement.reach, endTangent.w + placement.reach);
    float along = atEnd ? grown : 0.0;
    vec4 ring = floatsAt(texel) * (1.0 - along) + floatsAt(texel + 2) * along;
    vec4 tangentAndReach = startTangent * (1.0 - along) + endTangent * along;
    float cap = atEnd ? max(record.w, float(grown < 1.0)) : record.z;

    float reach = tangentAndReach.w + placement.reach;
    vec3 rest = placed(ring.xyz);
    vec3 axis = normalize(placement.axes * tangentAndReach.xyz / placement.scale);
    float radius = max(ring.w * placement.scale * thickness(reach), leastRadiusAt(rest));
    Wood wood = woodOfSpecimen();
    float modelPerDraw = wood.modelSize / modelSize();
    float modelRadius = radius * modelPerDraw;
    float fromRoot = max(reach + placement.front, 0.0);

    vec3 side = sideOf(axis);
    vec3 outward = side * corner.x + cross(axis, side) * corner.y;
    vec3 color = solidColor(record.y, reach, inModel(rest));
    // Neighbours in wood differ in taper, and would show each joint as a band of light.
    normal = outward - axis * (wood.is ? 0.0 : record.x);
    vec3 offset = outward * latitude.y + axis * (latitude.z * cap);
    vec2 barkSize = vec2(fromRoot + latitude.z * modelRadius, modelRadius);

#ifdef SWOLLEN
    vec4 fork = floatsAt(texel + 7);
    vec4 branch = floatsAt(texel + 8);
    float height = fromRoot / modelRadius;
    float angle = 6.2831853 * corner.z;
    float seed = 2.4 * float(placement.variation) + 1.0;
    // A slender tree has slighter roots.
    float roots = branch.w * clamp(25.0 * wood.trunkRadius / wood.modelSize, 0.55, 1.0);
    float swell = rootSwell(angle, height, roots, seed);
    vec2 slopes = (vec2(rootSwell(angle + 0.02, height, roots, seed), rootSwell(angle, height + 0.02, roots, seed)) - swell) / 0.02;
    normal -= cross(axis, outward) * (slopes.x / (1.0 + swell)) + axis * slopes.y;
    // The bark of a root runs out along the ground, and has more girth to cover.
    barkSize += vec2(-0.6, 0.55) * (swell * modelRadius);

    vec4 parentRing = floatsAt(texel + 5);
    vec4 parentTangent = floatsAt(texel + 6);
    float parentReach = parentTangent.w + placement.reach;
    Cone parent = Cone(placed(parentRing.xyz), placement.axes * parentTangent.xyz / placement.scale,
                       parentRing.w * placement.scale * thickness(parentReach), record.x * thickness(parentReach));
    float branchRadius = max(fork.x * placement.scale * thickness(reach), 1e-6 * radius);
    float fromFork = tangentAndReach.w - fork.y;
    float inCollar = fork.z > 0.0 ? 1.0 - smoothstep(0.75, 1.0, fromFork / fork.z) : 0.0;
    // The branch's open end must stay within its parent.
    float room = max(0.9 * parent.radius - radius, 0.0) + 0.4 * max(fromFork, 0.0) / modelPerDraw;
    swell += inCollar * min(collarSwell(parent, rest + outward * radius, outward, branchRadius) * branchRadius, room) / radius;

    offset = outward * (latitude.y * (1.0 + swell));
    // A trunk is cut off level at its foot, where a round end would show as a club.
    bool foot = !atEnd && height < 0.01;
    offset += axis * (foot ? (axis.y > 0.5 ? -offset.y / axis.y : 0.0) : latitude.z * cap);

    vec4 outside = outsideOf(parent, rest + offset * radius);
    float intoCollar = inCollar * (1.0 - outside.w / (collarHeight * branchRadius));
    color = mix(color, solidColor(fork.w, reach, inModel(rest)), smoothstep(0.5, 1.0, intoCollar));
#ifdef BARK
    float upParent = dot(rest + offset * radius - parent.centre, parent.axis);
    parentPlace = vec3(turnsAround(parent.axis, outside.xyz, placement.axes * branch.xyz / placement.scale),
                       vec2(parentReach + placement.front + upParent * modelPerDraw,
                            max(parent.radius + parent.slope * upParent, 0.5 * parent.radius) * modelPerDraw) / wood.trunkRadius);
    parentNormal = outside.xyz;
    parentAxis = parent.axis;
    collar = intoCollar;
#endif
#endif

    vec3 point = swayed(rest, reach) + offset * radius;
    gl_Position = reached(startTangent.w + placement.reach) && !surplus() ? clipFromDraw * vec4(point, 1.0) : collapsed;

    normal = normalize(normal) * latitude.y + axis * latitude.z;
    // Occlusion is taken on the surface of wood, where a branch and its parent agree on it.
    baseColor = colorAndOcclusion(toned(color, wood), inModel(wood.is ? rest + offset * radius : rest));
    motion = motionOf(rest, reach, vec3(0.0));
#ifdef BARK
    tangent = axis;
    treeSize = wood.modelSize / wood.trunkRadius;
    towardEye = mix(drawFromView[2], -point, perspective);
    barkPlace = vec3(corner.z, barkSize / wood.trunkRadius);
#endif
}
