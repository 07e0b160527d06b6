// One square patch of a terrain. Its outermost ring of vertices hangs down as a skirt, which closes the cracks between
// patches of different sizes.
#include "gbuffer.glsl"
#include "ground.glsl"
#include "view.glsl"

// Its corner's x and z, the side of a quad, and the depth of the skirt.
layout(location = 0) in vec4 plot;

// A direction on the ground, a distance along it past which the land is cut away, and how deep the cut is.
uniform vec4 cut;

flat out uvec3 surface;

// As in terrain_pass.cpp.
const int quadsAcross = 8;

void main() {
    int row = int((float(gl_VertexID) + 0.5) / float(quadsAcross + 3));
    ivec2 corner = ivec2(gl_VertexID - row * (quadsAcross + 3), row) - 1;
    ivec2 inside = clamp(corner, 0, quadsAcross);
    vec2 place = plot.xy + vec2(inside) * plot.z;
    float lowered = (corner == inside ? 0.0 : plot.w) + (dot(place, cut.xy) > cut.z ? cut.w : 0.0);
    gl_Position = clipFromDraw * vec4(place.x, groundHeightAt(place) - lowered, place.y, 1.0);
    // With no colour at all, the light pass knows it for the ground.
    surface = uvec3(0u, packNormal(vec3(0.0, 1.0, 0.0), grass), 0u);
}
