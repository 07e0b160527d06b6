// A blade of grass: one triangle, or with CURVED a strip of five that arches over.
#include "turf.glsl"

// Far away a blade is wider than a real one, and there are fewer.
uniform float bladeWidth;

flat out vec3 albedo;
flat out uint motion;
out vec4 normalAndOpen;

void main() {
#ifdef CURVED
    Item blade = itemOf(7, 0u);
    int rung = blade.corner >> 1;
#else
    Item blade = itemOf(3, 0u);
    int rung = 3 * (blade.corner >> 1);
#endif
    vec4 randoms = fractionsOf(blade.bits);
    vec4 more = fractionsOf(hash(blade.bits));
    // The finest patches add the short blades that fill the turf.
    bool under = blade.cell < 0.1 * itemSize;

    // Blades gather in tufts, which share a height and a colour, and splay out from their middles.
    vec2 field = fieldAt(blade.place);
    float tuftsPerField = 1.0 / (0.9 * itemSize * fieldFromDraw.x * firstFrequency);
    vec2 inTufts = octaveTurn * field * tuftsPerField + 0.7 * blade.lean.yx;
    vec4 tuft = hashCorners(floor(inTufts));
    vec2 outward = (fract(inTufts) - 0.25 - 0.5 * tuft.xy) * octaveTurn;
    vec2 place = blade.place - outward * ((under ? 0.1 : 0.4) * itemSize);
    vec3 foot = vec3(place.x, groundHeightAt(place), place.y);
    float away = length(foot);

    vec4 octaves = octavesAt(field);
    vec3 canopy = canopyAt(place);
    float normalY = groundNormalAt(place).y;
    float bare = max(bareness(octaves, canopy), rockiness(octaves, normalY));
    float snow = snowiness(octaves, canopy, normalY);
    bool stalk = !under && more.x < 0.008 + 0.05 * smoothstep(0.0, 0.4, octaves.y + octaves.z);
    // A few tufts hold out on bare soil, and only some stalks stand above the snow.
    bool stands = (bare < 0.5 * (more.y + tuft.z) || (tuft.z > 0.955 && bare < 0.9 + more.y * 0.2)) &&
                  (snow < more.z || (stalk && tuft.w > 0.8 && octaves.z > 0.1));
    float grown = stands ? grownAt(blade, away) : 0.0;

    float lush = (0.82 + 0.55 * octaves.z + 0.45 * octaves.w) * (0.65 + 0.75 * tuft.w * tuft.w) * (1.0 - 0.45 * bare) *
                 (1.0 - 0.4 * fallenShare(octaves, canopy));
    float height = itemSize * min(lush, 1.3) * (stalk ? 1.25 + 0.5 * randoms.x : (0.4 + 0.85 * randoms.x) * (under ? 0.68 : 1.0));
    vec2 splay = (0.9 * outward + 1.1 * blade.lean) * (stalk ? 0.3 : (under ? 0.9 : 0.5) + 1.3 * more.w * more.w);
    vec3 lean = vec3(splay.x, 0.0, splay.y);
    motion = 0u;
#ifdef WIND
    vec3 blown = blownAt(place, randoms.y, windPhases);
    vec3 moved = (blown - blownAt(place, randoms.y, previousWindPhases)) * (0.5 * height);
    motion = packPixels((moved * drawFromView).xy * zoomAt(foot));
    lean += blown;
#endif

    // A parabola, which bends down the more the farther it leans.
    float along = (stalk ? vec4(0.0, 0.76, 0.85, 1.0) : vec4(0.0, 0.42, 0.76, 1.0))[rung];
    float droop = 0.62 * dot(lean, lean) / (0.6 + dot(lean, lean));
    vec3 spine = (vec3(0.0, along * (1.0 - droop * along * along), 0.0) + lean * (along * (0.25 + 0.6 * along))) * height;
    vec3 tangent = vec3(0.0, 1.0 - 3.0 * droop * along * along, 0.0) + lean * (0.25 + 1.2 * along);

    // A blade that is barely seen faces the eye and is lit like the ground, so that the grass has no edge.
    float presence = smoothstep(1.5, 18.0, itemSize / (thinnest * away));
    vec3 side = normalize(vec3(-splay.y, 0.0, splay.x) + 1e-4);
    side = normalize(side * sign(dot(side, drawFromView[0]) + 1e-6) * presence + drawFromView[0] * (1.15 - presence));
    float width = max(bladeWidth * (0.65 + 0.7 * randoms.y), thinnest * away) * grown;
#ifdef CURVED
    width *= (stalk ? vec4(0.35, 0.2, 1.0, 0.0) : vec4(0.62, 0.8, 0.55, 0.0))[rung];
#else
    width *= rung > 0 ? 0.0 : (stalk ? 0.7 : 1.15);
#endif
    float edge = float(blade.corner & 1) - 0.5;
    gl_Position = grown > 0.0 ? clipFromDraw * vec4(foot + spine + side * (width * edge), 1.0) : collapsed;

    vec3 face = normalize(cross(side, tangent));
    face = face * sign(dot(face, towardEyeFrom(foot + spine))) + side * (rung < 3 ? 0.9 * edge : 0.0);
    vec3 up = groundNormalAt(place);
    float open = mix(0.8, 0.3, presence) + mix(0.3, 0.85, presence) * min(along * height / (itemSize * min(lush, 1.0)), 1.0);
    normalAndOpen = vec4(mix(up, face + 0.45 * up, 0.75 * presence), max(open, max(0.8 * bare, snow)));

    float dry = stalk ? 0.35 + 0.4 * more.y + snow : smoothstep(0.8 - groundSeason.x, 1.15 - 0.5 * groundSeason.x, randoms.z);
    vec3 green = grassAlbedo(octaves) * mix(vec3(0.75, 0.92, 0.95), vec3(1.2, 1.15, 0.8), mix(0.5, 0.6 * tuft.y + 0.4 * more.z, presence));
    albedo = roughlySrgb(mix(green, 1.25 * strawColor, min(dry, 1.0) * presence) * (1.0 + presence * (0.05 + 0.4 * randoms.w)));
}
