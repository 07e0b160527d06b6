#include "surfaces.glsl"

in float depth;

layout(location = 0) out vec4 storedPaint;
layout(location = 1) out vec4 storedNormal;
layout(location = 2) out float storedDepth;

// `normal` is a unit vector, or half of one for a jumble of surfaces.
void store(vec4 paint, vec3 normal, float surface) {
    storedPaint = paint;
    storedNormal = vec4(normal * 0.5 + 0.5, surface / 3.0);
    storedDepth = depth;
}
