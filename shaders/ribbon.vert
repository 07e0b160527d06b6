// A SegmentRecord as a quad that faces the viewer.
#include "placement.glsl"
#include "motion.glsl"
#include "material.glsl"

// Colour, surface and motion.
flat out uvec3 surface;
out vec3 normal;

void main() {
    loadPlacement();
    int texel = firstTexel(3);
    vec4 start = floatsAt(texel);
    vec4 end = floatsAt(texel + 1);
    vec4 record = floatsAt(texel + 2);
    vec2 reaches = record.xy + placement.reach;
    float grown = extension(reaches.x, reaches.y);
    end = mix(start, end, grown);
    reaches.y = mix(reaches.x, reaches.y, grown);

    bool atEnd = corner.x > 0.0;
    float reach = atEnd ? reaches.y : reaches.x;
    vec3 rest = placed(atEnd ? end.xyz : start.xyz);
    vec3 middle = placed(0.5 * (start.xyz + end.xyz));
    vec3 towardEye = towardEyeFrom(middle);
    vec3 along = placement.axes * (end.xyz - start.xyz) / placement.scale;
    along *= inversesqrt(dot(along, along) + 1e-36);
    vec3 aside = cross(along, towardEye);
    aside = dot(aside, aside) > 1e-8 ? normalize(aside) : drawFromView[0];
    float radius = max((atEnd ? end.w : start.w) * placement.scale * thickness(reach), leastRadiusAt(middle));

    // A little more at each end stands for the round joint.
    bool wood = woodOfSpecimen().is;
    vec3 point = swayed(rest, reach) + (aside * corner.y + cross(towardEye, aside) * (corner.x * (wood ? 0.3 : 0.6))) * radius;
    gl_Position = reached(reaches.x) && !surplus() ? clipFromDraw * vec4(point, 1.0) : collapsed;

    vec3 local = inModel(middle);
    vec3 color = toned(solidColor(record.z, 0.5 * (reaches.x + reaches.y), local), woodOfSpecimen());
    surface = uvec3(packColor(colorAndOcclusion(color, local)), wood ? matte : glossy, motionOf(rest, reach, vec3(0.0)));
    // The normal turns across the ribbon about as a tube's does.
    normal = cross(aside, along) + towardEye * 0.01 + aside * (1.5 * corner.y);
}
