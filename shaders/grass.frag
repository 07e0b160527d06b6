#include "gbuffer_output.glsl"

// In sRGB.
flat in vec3 albedo;
flat in uint motion;
// In w, how far the point stands out of the turf.
in vec4 normalAndOpen;

void main() {
    store(packColor(vec4(albedo, max(normalAndOpen.w, 0.1))), packNormal(normalize(normalAndOpen.xyz), grass), motion);
}
