// What covers the ground at each place: grass, soil, fallen leaves, rock or snow. The light pass paints it, and blades,
// litter and flowers stand where it has them. Needs noise.glsl. The colours are those of scene/ground_colors.hpp.
uniform vec3 grassColor;
uniform vec3 strawColor;
uniform vec3 litterColor;
uniform vec3 fallenColors[3];
uniform vec3 rockColor;
uniform vec3 snowColor;
// GroundColors' dryness, fallen, bloom and snowCover.
uniform vec4 groundSeason;

// Layers of wood, of foliage, and of foliage that is shed.
uniform sampler2D canopyMap;
// From a point's x and z to tree sizes from the origin, and to the canopy map: a scale, then an offset.
uniform vec3 fieldFromDraw;
uniform vec3 canopyFromDraw;
// Weigh the first two layers: in this season, and in full leaf.
uniform vec2 canopyWeights;
uniform vec2 summerWeights;

const float firstFrequency = 1.3;
const float lacunarity = 2.7;

vec3 canopyAt(vec2 place) {
    return textureLod(canopyMap, place * canopyFromDraw.x + canopyFromDraw.yz, 0.0).rgb;
}

float skyUnder(vec3 canopy) {
    return 0.18 + 0.82 / (1.0 + dot(canopy.rg, canopyWeights));
}

vec2 fieldAt(vec2 place) {
    return (place * fieldFromDraw.x + fieldFromDraw.yz) * firstFrequency;
}

// Four octaves of noise. Under a tree of 20 m their patches are 15, 6, 2 and 0.8 m wide.
vec4 octavesAt(vec2 at) {
    vec4 octaves;
    for (int i = 0; i < 4; ++i) {
        octaves[i] = noise(at);
        at = octaveTurn * at * lacunarity;
    }
    return octaves;
}

// Under a thick canopy the grass gives way to soil and litter.
float bareness(vec4 octaves, vec3 canopy) {
    // Wood counts for more, so that the foot of a trunk is bare.
    float shade = dot(canopy.rg * vec2(1.9, 1.0), summerWeights);
    return smoothstep(0.85, 1.3, min(shade, 1.42) + min(shade, 1.0) * dot(octaves, vec4(0.4, 0.55, 0.6, 0.45)));
}

// The share of the ground under this year's leaves, which the wind spreads past the crown in drifts.
float fallenShare(vec4 octaves, vec3 canopy) {
    return groundSeason.y * smoothstep(0.02, 0.7, canopy.b * summerWeights.y * (1.0 + dot(octaves, vec4(0.0, 0.8, 0.8, 0.6))));
}

float rockiness(vec4 octaves, float normalY) {
    return 1.0 - smoothstep(0.73, 0.8, normalY + dot(octaves, vec4(0.1, 0.08, 0.06, 0.04)));
}

// Thin snow lies in patches, and last under evergreens and on cliffs.
float snowiness(vec4 octaves, vec3 canopy, float normalY) {
    float sheltered = 0.22 * min(dot(canopy.rg, canopyWeights), 1.6) + 4.0 * max(0.8 - normalY, 0.0);
    float depth = 1.7 * groundSeason.w - 0.5 - sheltered + dot(octaves, vec4(0.3, 0.35, 0.35, 0.25));
    return groundSeason.w > 0.0 ? smoothstep(0.0, 0.25, depth) : 0.0;
}

// Lush in the hollows and dry on the rises.
vec3 grassAlbedo(vec4 octaves) {
    float patches = dot(octaves, vec4(0.9, 0.55, 0.3, 0.15));
    vec3 green = grassColor * mix(vec3(0.68, 0.84, 0.72), vec3(1.25, 1.14, 0.95), smoothstep(-0.55, 0.55, patches));
    float dry = clamp(groundSeason.x * (1.0 + 1.2 * patches) + 0.45 * smoothstep(0.15, 0.6, patches + 0.5 * octaves.z) * min(4.0 * groundSeason.x, 1.0), 0.0, 1.0);
    return mix(green, strawColor, dry) * (1.0 + 0.22 * octaves.z + 0.3 * octaves.w);
}

// `shade` is from 0 to 1.
vec3 fallenLeafAlbedo(float shade) {
    return shade < 0.5 ? mix(fallenColors[0], fallenColors[1], 2.0 * shade) : mix(fallenColors[1], fallenColors[2], 2.0 * shade - 1.0);
}
