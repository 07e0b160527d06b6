#include "project.glsl"

// The cosine and sine of the angle around the tube, and that angle in turns.
layout(location = 0) in vec3 around;
// Which end; then the cosine and sine of the latitude on that end's cap.
layout(location = 1) in vec3 latitude;

layout(location = 3) in vec4 startCentre;
layout(location = 4) in vec4 startTangent;
layout(location = 5) in vec3 startForm;
layout(location = 6) in vec4 startPaint;
layout(location = 7) in vec4 endCentre;
layout(location = 8) in vec4 endTangent;
layout(location = 9) in vec3 endForm;
layout(location = 10) in vec4 endPaint;
layout(location = 11) in vec2 unitsAndBark;

out vec4 paint;
out vec3 normal;
out vec3 tangent;
// Turns around the tube; the reach and the radius, in the model's units.
out vec3 grain;
flat out float bark;

// A direction across the tangent that depends on nothing else, so that neighbours agree on their shared ring. Every
// such choice twists somewhere; this one does so in one slanting, downward direction, which few stout limbs take.
vec3 sideOf(vec3 direction) {
    const vec3 pole = vec3(0.28, 0.9408, 0.191);
    const vec3 side = vec3(0.95845, -0.28525, 0.0);
    return normalize(side - (direction + pole) * dot(side, direction) / (1.0001 + dot(pole, direction)));
}

void main() {
    bool atEnd = latitude.x > 0.5;
    vec4 centreAndRadius = atEnd ? endCentre : startCentre;
    vec4 tangentAndReach = atEnd ? endTangent : startTangent;
    vec3 form = atEnd ? endForm : startForm;
    float slope = form.x;
    float flare = form.y;
    float cap = form.z;

    tangent = tangentAndReach.xyz;
    vec3 side = sideOf(tangent);
    vec3 outward = side * around.x + cross(tangent, side) * around.y;
    float angle = 6.2831853 * around.z;
    float lobes = flare * (0.3 * sin(5.0 * angle) + 0.14 * sin(3.0 * angle + 1.0));
    float lobesTurn = flare * (1.5 * cos(5.0 * angle) + 0.42 * cos(3.0 * angle + 1.0));
    float radius = centreAndRadius.w;

    project(centreAndRadius.xyz + (outward * (latitude.y * (1.0 + lobes)) + tangent * (latitude.z * cap)) * radius);
    normal = (outward - tangent * slope - cross(tangent, outward) * lobesTurn * 0.7) * latitude.y + tangent * latitude.z;
    paint = atEnd ? endPaint : startPaint;
    float modelRadius = radius * unitsAndBark.x / (1.0 + flare);
    grain = vec3(around.z, tangentAndReach.w + latitude.z * modelRadius, modelRadius);
    bark = unitsAndBark.y;
}
