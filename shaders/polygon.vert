// A TriangleRecord. The template's corners are weights for the record's.
#include "placement.glsl"
#include "motion.glsl"
#include "material.glsl"

flat out uvec3 surface;

void main() {
    loadPlacement();
    int texel = firstTexel(4);
    vec4 origin = floatsAt(texel);
    uvec4 first = fetch(chunks, texel + 1);
    uvec4 second = fetch(chunks, texel + 2);
    mat3 corners = placement.axes * mat3(floatsAt(texel + 1).xyz, floatsAt(texel + 2).xyz, floatsAt(texel + 3).xyz);
    float reach = origin.w + placement.reach;

    vec3 rest = placed(origin.xyz);
    vec4 colorAndScale = colorAndScaleOf(first.w, second.w, reach, inModel(rest));
    float radius = floatsAt(texel + 3).w * placement.scale;
    float size = colorAndScale.w * unfolded(reach);
    size = size > 0.0 ? max(size, leastLengthAt(rest) / radius) : 0.0;
    vec3 point = swayed(rest, reach) + corners * corner.xyz * size;
    gl_Position = surplus() ? collapsed : clipFromDraw * vec4(point, 1.0);

    vec3 middle = rest + corners * vec3(1.0 / 3.0);
    vec3 normal = normalize(cross((corners[1] - corners[0]) / radius, (corners[2] - corners[0]) / radius) + 1e-18);
    normal = dot(normal, towardEyeFrom(middle)) < 0.0 ? -normal : normal;
    // All of a polygon's triangles share one colour, or their edges would show.
    surface = uvec3(packColor(colorAndOcclusion(colorAndScale.rgb, inModel(rest))), packNormal(normal, surfaceOf(second.w)),
                    motionOf(rest, reach, vec3(0.0)));
}
