#include "gbuffer_output.glsl"

flat in uvec3 surface;
in vec3 normal;

void main() {
    store(surface.x, packNormal(normalize(gl_FrontFacing ? normal : -normal), int(surface.y)), surface.z);
}
