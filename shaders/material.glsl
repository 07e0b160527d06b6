// A primitive's colour, as scene/palette.hpp has it, and how much of the sky reaches it. Needs placement.glsl.
uniform sampler3D skyVolumes;
uniform vec3 skyTexel;
uniform vec2 canopyWeights;

// As in the enums HighlightRole and ColorBy.
const int faded = 1;
const int lit = 2;
const int picked = 3;
const int byIndex = 0;
const int byPath = 1;
const int byHeight = 2;
const int byLight = 4;

const int foliageSamples = 128;

// Its first texel, how many colours it has, its ColorBy, and the model's longest side over its height.
vec4 paletteOfSpecimen() {
    return fetch(specimens, placement.specimen + 1);
}

// Of a tube, a sphere or a polygon, at a point in the model.
vec3 solidColor(float colorIndex, float reach, vec3 point) {
    vec4 palette = paletteOfSpecimen();
    int colorBy = int(palette.z);
    float along = colorBy == byPath ? shareOfReach(reach) : (colorBy == byHeight ? 0.5 + point.y * palette.w : 2.0 * length(point));
    along = colorBy == byLight ? colorIndex : along;
    float place = colorBy == byIndex ? mod(colorIndex + placement.colorShift, palette.y) : clamp(along, 0.0, 1.0) * (palette.y - 1.0);
    place = place > 0.0 && place < palette.y ? place : 0.0;
    int below = int(palette.x) + 3 * foliageSamples + int(place);
    return mix(fetch(specimens, below).rgb, fetch(specimens, below + 1).rgb, fract(place));
}

// As MaterialRef::ofColor marks it.
bool hasOwnColor(uint flags) {
    return (flags & 28u) == 28u;
}

// The colour and the scale that the season gives a record with this MaterialRef. `flags` starts with its FoliageClass.
vec4 colorAndScaleOf(uint material, uint flags, float reach, vec3 point) {
    int foliageClass = int(flags & 3u);
    int seed = int(material);
    int index = ((seed + 19 * 128 * placement.variation & 4095) + ((seed >> 12) + 13 * 128 * placement.variation & 4095)) >> 6;
    index = hasOwnColor(flags) ? seed & 127 : index;
    vec4 foliage = fetch(specimens, int(paletteOfSpecimen().x) + max(foliageClass - 1, 0) * foliageSamples + index);
    foliage.w = (flags & 16u) != 0u ? min(1.3 * foliage.w, 1.0) : foliage.w;
    if (hasOwnColor(flags)) {
        return vec4(vec3(uvec3(material) >> uvec3(8, 16, 24) & 255u) / 255.0, foliageClass > 0 ? foliage.w : 1.0);
    }
    // FoliageSeed::holdingLight.
    vec3 solid = solidColor(foliageClass > 0 ? float(material >> 24) / 255.0 : uintBitsToFloat(material), reach, point);
    return foliageClass > 0 ? vec4(int(paletteOfSpecimen().z) == byLight ? solid : foliage.rgb, foliage.w) : vec4(solid, 1.0);
}

int surfaceOf(uint flags) {
    return hasOwnColor(flags) ? matte : int(flags >> 2 & 3u);
}

struct Wood {
    // False for pipes.
    bool is;
    // The model's longest side and its trunk's radius, in its own units.
    float modelSize;
    float trunkRadius;
    // As in BarkStyle.
    float tone;
};

Wood woodOfSpecimen() {
    vec4 texel = fetch(specimens, placement.specimen + 4);
#ifdef MORPH
    // The second number is the trunk's radius in the first keyframe.
    texel.z = texel.y > 0.0 ? mix(texel.y, texel.z, morphShare) : texel.z;
#endif
    return Wood(texel.y >= 0.0, texel.x, texel.z, texel.w);
}

vec3 toned(vec3 color, Wood wood) {
    return color * mix(1.0, wood.tone, smoothstep(0.3, 0.85, color.g));
}

// Ambient occlusion by the model itself, and by its neighbours toward the ground.
float skyAt(vec3 point) {
#ifdef UNLIT
    return 1.0;
#else
    vec4 middleAndLeaves = fetch(specimens, placement.specimen + 2);
    vec3 brick = fetch(specimens, placement.specimen + 3).xyz;
    vec3 cell = clamp(point * 28.0 + middleAndLeaves.xyz, 0.0, 31.0);
    vec2 bareAndLeafy = textureLod(skyVolumes, (brick + cell + 0.5) * skyTexel, 0.0).rg;
    float atFoot = exp(-0.6 * clamp(dot(placement.neighbourLayers, canopyWeights), 0.0, 1.5));
    return mix(bareAndLeafy.x, bareAndLeafy.y, middleAndLeaves.w * growth * growth) *
           mix(atFoot, 1.0, placement.undergrowth ? 0.0 : clamp(point.y + 0.5, 0.0, 1.0));
#endif
}

// In sRGB, with the sky's share.
vec4 colorAndOcclusion(vec3 color, vec3 point) {
    color *= placement.tint;
    float grey = dot(color, vec3(0.3, 0.55, 0.15));
    // A model may have any colour, the highlight's own included, so the rest gives most of its colour up.
    vec4 plain = vec4(mix(color, vec3(0.2 + 0.5 * grey), placement.role == faded ? 0.75 : 0.0), skyAt(point));
    vec3 bright = placement.role == lit ? vec3(1.0, 0.62, 0.06) + vec3(0.0, 0.3, 0.1) * (grey - 0.3) : vec3(1.0, 0.1, 0.55);
    return min(placement.role >= lit ? vec4(bright, 1.0) : plain, 1.0);
}

// What was picked is drawn large enough to stand out. These are its least radius and its least length.
float leastRadiusAt(vec3 point) {
    return placement.role == picked ? 1.6 / zoomAt(point) : 0.0;
}

float leastLengthAt(vec3 point) {
    return placement.role == picked ? 7.0 / zoomAt(point) : 0.0;
}
