// How wood swells beyond its tube: into roots at the ground, and into a collar at a fork.

// As in scene/tube.hpp and scene/fork.cpp.
const float flareLength = 1.3;
const float collarHeight = 2.2;

// The share by which a trunk is wider, at an angle around it and a height in radii. `ridged` is 0 for a mesh with too
// few sides to show roots. `seed` makes each tree's roots its own.
float rootSwell(float angle, float height, float ridged, float seed) {
    float flare = 0.55 * max(exp(-height / flareLength) - exp(-4.0), 0.0);
    angle += seed + 0.1 * sin(3.0 * angle + seed) * exp(-2.5 * height);
    float ridge = 0.5 + 0.5 * cos(6.0 * angle + 1.2 * sin(angle + seed) + 0.7 * sin(2.0 * angle + 3.0 * seed));
    float stout = 1.0 + 0.25 * sin(2.0 * angle + 2.0 * seed) + 0.15 * sin(3.0 * angle + seed);
    // A buttress rises up the trunk, and a narrower root runs out along the ground.
    float root = ridge * ridge * max(exp(-height / 0.36) - exp(-4.0), 0.0);
    return mix(flare, flare * (0.35 + 1.25 * ridge * stout) + root * stout, ridged);
}

// The parent of a branch, as a cone about a point.
struct Cone {
    vec3 centre;
    vec3 axis;
    float radius;
    float slope;
};

// The direction from the cone's axis to a point, and how far the point lies outside it.
vec4 outsideOf(Cone cone, vec3 point) {
    float along = dot(point - cone.centre, cone.axis);
    vec3 radial = point - cone.centre - cone.axis * along;
    float away = length(radial) + 1e-20;
    return vec4(radial / away, away - max(cone.radius + cone.slope * along, 0.5 * cone.radius));
}

// How far a point of a branch moves outward, in its radii, so that its surface turns into the parent's. Where the two
// already face one way there is no corner to fill.
float collarSwell(Cone parent, vec3 point, vec3 outward, float branchRadius) {
    vec4 outside = outsideOf(parent, point);
    float near = clamp(1.0 - outside.w / (collarHeight * branchRadius), 0.0, 1.15);
    float corner = min(1.0 - dot(outward, outside.xyz), 1.15);
    return corner * near * near * (0.22 + 0.38 * near * near * near);
}
