// With DEPTH_ONLY it only cuts the texture's holes, for shadows.
#ifndef DEPTH_ONLY
#include "gbuffer_output.glsl"
#endif

// Its colours are premultiplied.
uniform sampler2DArray ownTextures;

flat in uvec4 surface;
in vec4 color;
in vec3 normal;
in vec2 uv;

void main() {
    vec4 texel = texture(ownTextures, vec3(uv, float(surface.x)));
    texel = surface.x == 0xffffu ? vec4(1.0) : texel;
    if (texel.a < 0.5) {
        discard;
    }
#ifndef DEPTH_ONLY
    vec3 tint = surface.w != 0u ? min(texel.rgb / texel.a, 1.0) : vec3(1.0);
    vec3 facing = normalize((gl_FrontFacing ? normal : -normal) + 1e-9);
    store(packColor(clamp(vec4(color.rgb * tint, color.a), 0.0, 1.0)), packNormal(facing, int(surface.y)), surface.z);
#endif
}
