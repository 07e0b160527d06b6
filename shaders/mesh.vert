#include "project.glsl"

layout(location = 0) in vec3 meshPosition;
layout(location = 1) in vec3 meshNormal;
layout(location = 2) in vec2 meshVein;

layout(location = 3) in vec3 origin;
layout(location = 4) in mat3 axes;
layout(location = 7) in vec4 instancePaint;
layout(location = 8) in float instanceSurface;

flat out vec4 paint;
flat out float surface;
out vec3 normal;
out vec2 vein;

void main() {
    project(origin + axes * meshPosition);
    paint = instancePaint;
    surface = instanceSurface;
    normal = axes * meshNormal / length(axes[1]);
    vein = meshVein;
}
