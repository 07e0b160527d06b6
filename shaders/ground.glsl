// The shape of the ground in draw space, as in scene/ground.hpp: a level plane, or with TERRAIN a heightfield.
// GroundMaps::bind fills it in.
uniform float groundLevel;

#ifdef TERRAIN
// The height from 0 to 1; the slopes along X and Z; and the height up to which other land hides the sun.
uniform sampler2D terrainMap;
// From x and z to cells: a scale and an offset. In w, the height that the field spans.
uniform vec4 terrainFromDraw;
uniform int terrainSide;

// Filtered here, since a texture unit's weights have only 8 bits.
float groundHeightAt(vec2 place) {
    vec2 cells = place * terrainFromDraw.x + terrainFromDraw.yz;
    vec2 past = fract(cells);
    ivec4 corners = (ivec2(floor(cells)).xyxy + ivec4(0, 0, 1, 1)) & (terrainSide - 1);
    vec2 rows = mix(vec2(texelFetch(terrainMap, corners.xy, 0).r, texelFetch(terrainMap, corners.xw, 0).r),
                    vec2(texelFetch(terrainMap, corners.zy, 0).r, texelFetch(terrainMap, corners.zw, 0).r), past.x);
    return groundLevel + terrainFromDraw.w * mix(rows.x, rows.y, past.y);
}

vec4 terrainAt(vec2 place) {
    return textureLod(terrainMap, (place * terrainFromDraw.x + terrainFromDraw.yz + 0.5) / float(terrainSide), 0.0);
}

vec3 groundNormalAt(vec2 place) {
    return normalize(vec3(-terrainAt(place).yz, 1.0).xzy);
}

// How much of the sun clears the land. `error` is how far the point may be from the true surface.
float sunOverLand(vec3 point, float error) {
    float penumbra = 0.12 / terrainFromDraw.x + error;
    return smoothstep(-2.0 * penumbra, 0.0, point.y - groundLevel - terrainFromDraw.w * terrainAt(point.xz).w);
}
#else
float groundHeightAt(vec2 place) {
    return groundLevel;
}

vec3 groundNormalAt(vec2 place) {
    return vec3(0.0, 1.0, 0.0);
}

float sunOverLand(vec3 point, float error) {
    return 1.0;
}
#endif

// How many lengths of `ray` lead from `origin` to the plane. A ray that does not descend gets a very large number.
float groundDepthAlong(vec3 origin, vec3 ray) {
    return (groundLevel - origin.y) / min(ray.y, -1e-6);
}
