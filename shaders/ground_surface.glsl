// The ground's own surface at a pixel, between and beyond the blades and the litter. Needs ground_cover.glsl.
// With GRAIN it has the relief of soil and snow, down to a few millimetres.

// Like `fieldFromDraw`, but with an offset that is kept small, so that floats resolve the grain.
uniform vec3 grainFromDraw;
// The depth at which a blade of grass is one pixel tall; 0 where none are drawn.
uniform float grassReach;
// The middle of the planted disc in draw space, and 1 over its radius; 0 if no far woods are painted around it.
uniform vec3 plantedDisc;

struct GroundSurface {
    vec3 albedo;
    vec3 normal;
    // The share of the light that the grass above lets through.
    float open;
    // Upright blades catch a low sun that a flat surface would not.
    float grassiness;
};

// `tufts` is the next octave after `octaves`, and `blur` a pixel's size in tree sizes.
GroundSurface groundSurface(vec2 place, vec3 normal, vec3 canopy, vec4 octaves, float tufts, float blur, float depth) {
    // Heights and slopes, of features as wide as a leaf and as a crumb of soil.
    vec3 clods = vec3(0.0);
    vec3 crumbs = vec3(0.0);
    vec2 drifts = vec2(0.0);
#ifdef GRAIN
    vec2 at = place * grainFromDraw.x + grainFromDraw.yz;
    vec4 shown = clamp(1.5 - 2.5 * blur * vec4(190.0, 530.0, 1500.0, 14.0), 0.0, 1.0);
    clods = noiseAndSlope(at * 190.0) * shown.x;
    vec3 turned = noiseAndSlope(octaveTurn * at * 530.0) * shown.y;
    crumbs = vec3(turned.x, turned.yz * octaveTurn) + 0.8 * noiseAndSlope(at * 1500.0) * shown.z;
    drifts = noiseAndSlope(octaveTurn * at * 14.0).yz * octaveTurn * shown.w;
#ifdef SNOW
    drifts += 1.2 * noiseAndSlope(at * vec2(3.1, 5.3)).yz * clamp(1.5 - 12.0 * blur, 0.0, 1.0);
#endif
#endif
    float bare = bareness(octaves + vec4(0.0, 0.0, 0.0, 0.7 * tufts + 0.4 * clods.x), canopy);
    float fallen = fallenShare(octaves, canopy);
    float rock = rockiness(octaves + vec4(0.0, 0.0, 0.0, tufts), normal.y);
    float snow = snowiness(octaves + vec4(0.0, 0.0, 0.0, 0.6 * tufts + 0.4 * clods.x + 0.2 * crumbs.x), canopy, normal.y);

    // Where blades are drawn, what shows between them is the thatch at their roots.
    float thatch = smoothstep(3.0, 22.0, grassReach / max(depth, 1e-20));
    vec3 soil = litterColor * (0.95 + 0.5 * octaves.z + 0.6 * octaves.w + 0.8 * tufts + 0.9 * clods.x + 0.8 * crumbs.x);
    vec3 grass = grassAlbedo(octaves) * (1.0 + 0.45 * tufts + 0.5 * clods.x + 0.8 * crumbs.x);
    vec3 moss = grassColor * vec3(0.62, 0.58, 0.35) * (1.0 + 0.6 * clods.x + crumbs.x);
    soil = mix(soil, moss, 0.75 * smoothstep(0.16, 0.3, 0.7 * octaves.w - 0.3 * octaves.y + 0.5 * tufts + 0.3 * clods.x + 0.2 * crumbs.x));
    // From afar the herbs of a wood merge with its floor.
    soil = mix(soil, 0.55 * grass, 0.45 * smoothstep(0.005, 0.05, blur));
    vec3 albedo = mix(mix(grass, soil, thatch * min(0.45 + 2.0 * bare, 1.0)), soil, bare);
    vec3 leaves = fallenLeafAlbedo(clamp(0.5 + 0.8 * tufts + 1.2 * clods.x, 0.0, 1.0)) * (0.7 + 0.9 * crumbs.x);
    albedo = mix(albedo, leaves, fallen * mix(0.55, 0.9, bare) * (1.0 - 0.7 * thatch));
    albedo = mix(albedo, rockColor * (1.0 + dot(octaves, vec4(0.3, 0.5, 0.6, 0.5)) + 0.5 * tufts + 0.4 * clods.x), rock);
    albedo = mix(albedo, snowColor * (0.88 + 0.1 * octaves.y + 0.12 * octaves.z + 0.06 * octaves.w + 0.07 * crumbs.x), snow);
#ifdef TERRAIN
    // Past the last trees, dark patches stand for more woods.
    float beyond = smoothstep(0.92, 1.05, length(place - plantedDisc.xy) * plantedDisc.z);
    float woods = smoothstep(-0.1, -0.04, noise(fieldAt(place) * 0.07) + 0.25 * octaves.x);
    albedo = mix(albedo, mix(0.35 * grassColor, 0.4 * albedo, 0.35) * (1.0 + octaves.y), beyond * woods);
#endif

    float grassiness = (1.0 - bare) * (1.0 - snow) * (1.0 - rock);
    vec2 slope = mix((0.22 * clods.yz + 0.3 * crumbs.yz) * (1.0 - 0.5 * grassiness), 0.035 * clods.yz + 0.04 * crumbs.yz, snow) +
                 drifts * mix(0.07, 0.12, max(snow, rock));
    return GroundSurface(albedo, normalize(normal - vec3(slope.x, 0.0, slope.y)), 1.0 - thatch * (0.35 + 0.15 * grassiness) * (1.0 - max(snow, rock)), grassiness);
}
