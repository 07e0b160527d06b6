#include "gbuffer.glsl"

flat in vec4 paint;
flat in float surface;
in vec3 normal;

void main() {
    store(paint, normal * min(inversesqrt(dot(normal, normal)), 1.0), surface);
}
