// Where the season, the growth and the wind have put a ShapeRecord. Needs material.glsl and motion.glsl.

struct ShapePose {
    // Its origin in draw space, without the wind and with it; and its middle in the model.
    vec3 rest;
    vec3 origin;
    vec3 local;
    // A quaternion, with the flutter.
    vec4 rotation;
    float size;
    float width;
    float reach;
    vec3 color;
    uint flags;
    uint motion;
};

vec3 rotated(vec3 point, vec4 quaternion) {
    return point + 2.0 * cross(quaternion.xyz, cross(quaternion.xyz, point) + quaternion.w * point);
}

ShapePose poseOf(int texel) {
    ShapePose pose;
    vec4 origin = floatsAt(texel);
    uvec4 record = fetch(chunks, texel + 2);
    pose.rotation = floatsAt(texel + 1);
#ifdef MORPH
    pose.rotation = normalize(pose.rotation);
#endif
    pose.reach = floatsAt(texel + 2).x + placement.reach;
    pose.width = uintBitsToFloat(record.y);
    pose.flags = record.w;
    pose.rest = placed(origin.xyz);
    vec3 midrib = placement.axes * rotated(vec3(0.0, surfaceOf(record.w) == leaf ? 0.5 * origin.w : 0.0, 0.0), pose.rotation);
    pose.local = inModel(pose.rest + midrib);
    vec4 colorAndScale = colorAndScaleOf(record.z, record.w, pose.reach, pose.local);
    pose.color = colorAndScale.rgb;
    float size = origin.w * colorAndScale.w * unfolded(pose.reach);
    pose.size = size > 0.0 ? max(size, leastLengthAt(pose.rest) / placement.scale) : 0.0;

    vec3 moved = vec3(0.0);
#ifdef WIND
    float random = (record.w & 3u) == 0u ? -1.0 : float(int(record.z >> 24) + 7 * 8 * placement.variation & 255) / 256.0;
    vec4 turn = random < 0.0 ? vec4(0.0, 0.0, 0.0, 1.0) : flutter(random, windPhases, placement.windPhase);
    vec4 turnBefore = random < 0.0 ? turn : flutter(random, previousWindPhases, placement.windPhase);
    const vec3 middle = vec3(0.0, 0.5, 0.0);
    vec4 rest = pose.rotation;
    moved = placement.axes * rotated((rotated(middle, turn) - rotated(middle, turnBefore)) * pose.size, rest);
    pose.rotation = vec4(rest.w * turn.xyz + turn.w * rest.xyz + cross(rest.xyz, turn.xyz), rest.w * turn.w - dot(rest.xyz, turn.xyz));
#endif
    pose.origin = swayed(pose.rest, pose.reach);
    pose.motion = motionOf(pose.rest, pose.reach, moved);
#ifdef DEPTH_ONLY
    // A flat stand-in casts its shadow from a little behind, or it would darken the leaves that it stands for.
    pose.origin -= drawFromView[2] * (float(record.w >> 5 & 3u) * 0.1 * pose.size * placement.scale);
#endif
    return pose;
}

// From the shape's own space, in which its size is 1, to draw space.
vec3 posedPoint(ShapePose pose, vec3 point) {
    return pose.origin + placement.axes * rotated(point * pose.size, pose.rotation);
}

vec3 posedDirection(ShapePose pose, vec3 direction) {
    return placement.axes * rotated(direction, pose.rotation) / placement.scale;
}
