// A ShapeRecord. With FLAT_SHADED the template is a leaf's plain outline.
#include "placement.glsl"
#include "motion.glsl"
#include "material.glsl"
#include "shape_pose.glsl"

layout(location = 1) in vec3 meshNormal;

// Colour, surface and motion; with FLAT_SHADED, the normal with the surface.
flat out uvec3 surface;
#ifndef FLAT_SHADED
out vec3 normal;
#endif

void main() {
    loadPlacement();
    ShapePose pose = poseOf(firstTexel(3));
    int kind = surfaceOf(pose.flags);
    vec3 point = posedPoint(pose, corner.xyz * vec3(pose.width, 1.0, 1.0));
    gl_Position = surplus() ? collapsed : clipFromDraw * vec4(point, 1.0);

    vec3 facing = posedDirection(pose, meshNormal);
    surface = uvec3(packColor(colorAndOcclusion(pose.color, pose.local)), kind, pose.motion);
#ifdef FLAT_SHADED
    surface.y = packNormal(dot(facing, towardEyeFrom(pose.rest)) < 0.0 ? -facing : facing, kind);
#else
    normal = facing;
#endif
}
