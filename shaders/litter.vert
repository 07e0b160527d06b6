// Two quads. They are the halves of a fallen leaf, a twig or a pebble; or with FLOWERS, a stem and its head.
#include "turf.glsl"
#include "litter_kinds.glsl"

uniform float grassHeight;

// In sRGB, with the sky's share.
flat out vec4 baseColor;
flat out ivec2 kindAndMotion;
flat out vec3 sideways;
flat out vec3 lengthways;
flat out float variety;
out vec3 normal;
// Across and along, from -1 to 1.
out vec2 spot;

void main() {
#ifdef FLOWERS
    Item item = itemOf(8, 1u);
#else
    Item item = itemOf(8, 2u);
#endif
    vec4 randoms = fractionsOf(item.bits);
    vec4 more = fractionsOf(hash(item.bits));
    vec3 foot = vec3(item.place.x, groundHeightAt(item.place), item.place.y);
    float away = length(foot);
    vec3 up = groundNormalAt(item.place);
    vec4 octaves = octavesAt(fieldAt(item.place));
    vec3 canopy = canopyAt(item.place);
    float bare = bareness(octaves, canopy);
    float clear = (1.0 - snowiness(octaves, canopy, up.y)) * (1.0 - rockiness(octaves, up.y));
    vec2 corner = vec2(item.corner & 1, item.corner >> 1 & 1);
    bool second = item.corner >= 4;
    variety = more.w;
    uint motion = 0u;

#ifdef FLOWERS
    // Each kind grows in drifts of its own.
    int kind = more.x < 0.3 ? daisyKind : (more.x < 0.5 ? buttercupKind : cloverKind);
    float drift = kind == daisyKind ? octaves.y + 0.7 * octaves.z : (kind == buttercupKind ? 0.6 * octaves.x - octaves.y + 0.5 * octaves.w : -octaves.z - 0.5 * octaves.w + 0.1);
    float chance = (0.015 + smoothstep(0.12, 0.5, drift)) * (kind == cloverKind ? 1.0 - groundSeason.x : groundSeason.z);
    float size = itemSize * (0.7 + 0.5 * randoms.x) * (kind == buttercupKind ? 0.7 : 1.0);
    size *= more.y < chance * (1.0 - bare) * clear ? sqrt(grownAt(item, away)) : 0.0;
    float height = grassHeight * (kind == cloverKind ? 0.25 + 0.3 * randoms.y : 0.6 + 0.6 * randoms.y) * (1.0 - 0.5 * bare);
    vec3 lean = vec3(item.lean.x, 0.0, item.lean.y) * 0.6;
#ifdef WIND
    vec3 blown = 0.5 * blownAt(item.place, randoms.y, windPhases);
    vec3 moved = (blown - 0.5 * blownAt(item.place, randoms.y, previousWindPhases)) * height;
    motion = packPixels((moved * drawFromView).xy * zoomAt(foot));
    lean += blown;
#endif
    vec3 head = foot + (vec3(0.0, 1.0, 0.0) + lean) * height;
    // A head turns a little toward the eye, or from afar it would only be seen edge-on.
    normal = normalize(vec3(0.0, 1.0, 0.0) + 2.2 * lean + 0.45 * towardEyeFrom(head));
    sideways = normalize(cross(normal, vec3(randoms.z - 0.5, 0.01, randoms.w - 0.5)));
    lengthways = cross(sideways, normal);
    spot = 2.0 * corner - 1.0;
    vec3 point = second ? head + (sideways * spot.x + lengthways * spot.y) * (0.5 * size)
                        : mix(foot, head - 0.02 * size * normal, corner.y) + drawFromView[0] * (0.03 * size * spot.x);
    kind = second ? kind : stemKind;
    vec3 albedo = kind == daisyKind ? vec3(0.62, 0.62, 0.58) : (kind == buttercupKind ? vec3(0.66, 0.46, 0.015) : grassColor * vec3(0.7, 1.0, 0.95) * (0.8 + 0.4 * more.z));
    float sky = skyUnder(canopy) * (kind == cloverKind || kind == stemKind ? 0.7 : 1.0);
#else
    float fallen = fallenShare(octaves, canopy);
    // Under evergreens the litter is of needles and twigs.
    float broadleaved = min(1.3 * canopy.b / (canopy.g + 1e-4), 1.0);
    // The finer the patch, the smaller its things: whole leaves, then scraps of them, and grit.
    float fineness = min(item.cell / (0.48 * itemSize), 1.0);
    float old = sqrt(bare) * clamp(0.5 + 0.9 * octaves.w - 0.6 * octaves.z, 0.15, 0.9) + 0.04 * min(canopy.g, 1.0);
    bool fresh = more.y < fallen * smoothstep(0.3, 0.8, fineness);
    int kind = fresh ? leafKind : (more.x < 0.14 - 0.1 * fineness ? pebbleKind : (more.x < 0.3 - 0.2 * fineness || more.z > broadleaved ? twigKind : leafKind));
    bool needle = kind == twigKind && more.z > broadleaved && more.x > 0.08;
    float size = kind == leafKind ? (0.6 + 0.6 * randoms.x) * fineness : (kind == pebbleKind ? (0.2 + 0.6 * randoms.x * randoms.x * randoms.x) * fineness : (needle ? 0.45 + 0.6 * fineness : (1.2 + 3.5 * randoms.x * randoms.x) * fineness));
    size *= (fresh || fract(more.y * 16.0) < (needle ? bare : old)) && more.w < clear ? itemSize * sqrt(grownAt(item, away)) : 0.0;
    // Far away there are fewer, and each is larger.
    size *= clamp(sqrt(10.0 * thinnest * away / itemSize), 1.0, 1.5);

    float tilt = kind == leafKind ? 0.7 : 0.12;
    vec3 level = normalize(up + tilt * vec3(item.lean.x, 0.0, item.lean.y) + (kind == pebbleKind ? 0.9 * towardEyeFrom(foot) : vec3(0.0)));
    sideways = normalize(cross(level, vec3(randoms.z - 0.5, 0.0, randoms.w - 0.5)));
    lengthways = cross(sideways, level);
    spot = vec2(second ? corner.x : corner.x - 1.0, 2.0 * corner.y - 1.0);
    float width = kind == leafKind ? 0.3 + 0.1 * randoms.y : (kind == pebbleKind ? 0.4 : (needle ? 0.075 : 0.055));
    // A dry leaf curls up from its midrib, and twists.
    float curl = kind == leafKind ? (more.z - 0.25) * (0.9 + 0.7 * spot.y * (second ? 1.0 : -0.6)) : 0.0;
    float lift = kind == leafKind ? size * (0.06 + 0.16 * randoms.y + (fresh ? 0.1 : 0.0)) + 0.5 * grassHeight * more.x * (1.0 - bare) * fineness : 0.12 * min(size, 0.5 * itemSize);
    vec3 point = foot + up * lift + (sideways * (width * spot.x) + lengthways * (0.5 * spot.y) + level * (width * curl * abs(spot.x))) * size;
    normal = level - sideways * (curl * (0.6 * spot.x + (second ? 0.4 : -0.4))) + lengthways * (0.25 * curl * spot.y);

    vec3 dead = mix(vec3(0.06, 0.038, 0.02), vec3(0.25, 0.165, 0.08), randoms.y * randoms.y);
    dead *= mix(vec3(1.12, 0.85, 0.7), vec3(0.85, 1.0, 1.05), fract(more.x * 16.0)) * (0.5 + 0.55 * fineness);
    vec3 albedo = fresh ? mix(fallenLeafAlbedo(randoms.y), dead, 0.9 * more.x * more.x) * (0.6 + 0.5 * randoms.y) : dead;
    albedo = kind == pebbleKind ? rockColor * (0.45 + 0.7 * randoms.y) * vec3(1.1, 0.98, 0.8) : albedo;
    albedo = kind == twigKind ? (needle ? vec3(0.2, 0.12, 0.055) : vec3(0.1, 0.075, 0.052)) * (0.5 + randoms.y) : albedo;
    float sky = skyUnder(canopy) * (0.7 + 0.3 * randoms.y);
#endif
    gl_Position = size > 0.0 ? clipFromDraw * vec4(point, 1.0) : collapsed;
    baseColor = vec4(roughlySrgb(albedo), (sky - 0.18) / 0.82);
    kindAndMotion = ivec2(kind, int(motion));
}
