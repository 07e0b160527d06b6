#include "project.glsl"

// Along, across, and how far the normal leans toward `across`.
layout(location = 0) in vec3 corner;

layout(location = 3) in vec3 origin;
layout(location = 4) in vec3 along;
layout(location = 5) in vec4 acrossAndTaper;
layout(location = 6) in vec4 facetPaint;
layout(location = 7) in vec4 normalAndSurface;

flat out vec4 paint;
flat out float surface;
out vec3 normal;

void main() {
    vec3 across = acrossAndTaper.xyz;
    project(origin + along * corner.x + across * (corner.y * (1.0 + acrossAndTaper.w * corner.x)));
    paint = facetPaint;
    surface = normalAndSurface.w;
    normal = normalAndSurface.xyz / 127.0 + across * (corner.z * inversesqrt(dot(across, across) + 1e-36));
}
