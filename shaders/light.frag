// Lights what the geometry pass stored, and fills the rest of the picture with ground and sky. A pass is compiled for
// only those of MODEL, GROUND and SKY that its pixels can show, since a software renderer runs both sides of a branch.
// TERRAIN: the ground is in the G-buffer too, and is not a plane. SNOW: it lies on the plants.
// OUTDOORS: sky, grass and haze instead of a plain backdrop. SOFT_SHADOWS, OCCLUSION_TAPS: effects that are noisy until
// several samples are in. FOR_HISTORY: the square of sRGB and the depth, instead of linear light and coverage.
#include "color.glsl"
#include "gbuffer.glsl"
#include "ground.glsl"
#include "noise.glsl"
#include "ground_cover.glsl"
#include "shadow.glsl"

uniform usampler2D gbuffer;

uniform mat3 originFromPixel;
uniform mat3 directionFromPixel;
// The same for the ground and the sky, but for a level orthographic view, which would see the ground edge-on.
uniform mat3 groundDirectionFromPixel;
// A pixel's size is x + y * depth.
uniform vec2 pixelSize;
uniform float splatPixels;
// The tile's corner in the whole picture, so that the noise runs on across tiles.
uniform vec2 tileCorner;
uniform float sampleIndex;

uniform vec3 towardSun;
uniform vec3 sunColor;
uniform vec3 skyLight;
uniform vec3 groundLight;
uniform vec3 background;
uniform vec3 groundColor;
// A light at the eye, for the inside of dense models: its strength and its range.
uniform vec2 headlight;
// The share of the sky's light that reaches even the most hidden place, by way of what lies around it.
uniform float leastAmbient;
uniform float exposure;
uniform float hazePerUnit;
// 1 over the depth at which a terrain ends, and must have faded.
uniform float landEndPerUnit;

// The least depth at which the ground shows.
uniform float firstGroundDepth;
uniform float backdropOpacity;

out vec4 color;

#ifdef OUTDOORS
#include "ground_surface.glsl"
#include "outdoors.glsl"
#endif

#if OCCLUSION_TAPS > 0
uniform vec2 tileSize;
uniform float occlusionPixels;

// Screen-space ambient occlusion (SSAO), for detail finer than the sky volume. It is 1 where nothing occludes.
float ssao(vec3 point, vec3 normal, float pixel, vec2 random) {
    float hidden = 0.0;
    for (int i = 0; i < OCCLUSION_TAPS; ++i) {
        vec2 aside = discPoint(random, float(i) + 7.0);
        aside *= occlusionPixels * (0.08 + dot(aside, aside));
        vec3 tap = vec3(floor(clamp(gl_FragCoord.xy + aside, vec2(0.0), tileSize - 1.0)) + 0.5, 1.0);
        float depth = min(uintBitsToFloat(texelFetch(gbuffer, ivec2(tap.xy), 0).z), 1e12);
        vec3 toward = (originFromPixel * tap + directionFromPixel * tap * depth - point) / (occlusionPixels * pixel);
        float square = dot(toward, toward) + 1e-4;
        hidden += max(dot(normal, toward) * inversesqrt(square) - 0.15, 0.0) * max(1.0 - 0.4 * square, 0.0);
    }
    return max(1.0 - 1.5 / float(OCCLUSION_TAPS) * hidden, 0.0);
}
#endif

// Wrapped Lambert lighting, for the cosine between the normal and the light. An aggregate, which is a splat that stands
// for surfaces facing all ways, takes the mean over the visible half of a ball.
float diffuse(float facing, float wrap, bool aggregate) {
    return aggregate ? (1.0 + facing) * (1.0 + facing) / 6.0 + 0.3 * wrap : max(facing + wrap, 0.0) / (1.0 + wrap);
}

vec3 shade(vec3 albedo, vec3 normal, bool aggregate, vec3 towardEye, int surface, float wrap, float sun, float ambient, float fromHeadlight) {
    float isLeaf = float(surface == leaf || surface == grass);
    float facing = dot(normal, towardSun);
    float grazing = aggregate ? 0.4 : 1.0 - clamp(dot(normal, towardEye), 0.0, 1.0);

    // A leaf passes light on, warmer and richer than it reflects it, and mostly straight ahead.
    float ahead = max(-dot(towardEye, towardSun), 0.0);
    vec3 through = albedo * (0.55 + 1.3 * sqrt(albedo)) * vec3(1.1, 1.05, 0.6) * (0.7 + 0.9 * ahead * ahead);
    vec3 direct = albedo * diffuse(facing, max(0.2 * isLeaf, wrap), aggregate) + through * (isLeaf * diffuse(-facing, 0.18, aggregate));

    float gloss = surface == glossy ? 1.0 : (surface == grass ? 0.1 : 0.3 * isLeaf);
    float highlight = pow(max(dot(normal, normalize(towardSun + towardEye)), 0.0), 14.0 + 36.0 * gloss);
    direct += gloss * 0.2 * (aggregate ? 0.05 : highlight * smoothstep(0.0, 0.2, facing));

    vec3 around = mix(groundLight, skyLight, mix(0.5 + 0.5 * normal.y, 0.65 + 0.35 * normal.y, isLeaf));
    // The sky is brightest toward the sun, which gives form to what lies in shade.
    around *= 1.0 + 0.22 * facing;
    vec3 sheen = skyLight * (gloss * (0.015 + 0.25 * grazing * grazing * grazing * grazing));
    return direct * sunColor * sun + (albedo * around + sheen) * ambient +
           (albedo * (1.05 - grazing) + gloss * 0.1 * max(1.0 - 12.0 * grazing, 0.0) * max(1.0 - 12.0 * grazing, 0.0)) * fromHeadlight;
}

#if defined(SNOW) && defined(OUTDOORS)
// Snow lies in clumps on what faces up and is open to the sky. A splat that stands for many twigs is white that often.
float snowOnPlant(vec3 point, vec3 normal, bool aggregate, float sky, float random) {
    vec2 at = (point.xz + 0.6 * (point.y - groundLevel)) * grainFromDraw.x + grainFromDraw.yz;
    float clumps = noise(at * 45.0) + 0.4 * noise(at * 310.0);
    float upward = aggregate ? 1.25 * random - 0.45 : normal.y;
    float least = mix(1.3, 0.42, groundSeason.w) + 0.35 * (1.0 - smoothstep(0.0, 0.45, sky));
    return smoothstep(-0.04, 0.04, upward + 0.55 * clumps - least);
}
#endif

// Khronos PBR Neutral, without its offset. It leaves all but the highlights as they are,
// so that a colour looks like the one in the file.
vec3 toneMapped(vec3 light) {
    float peak = max(max(light.r, light.g), max(light.b, 0.76));
    float mapped = 1.0 - 0.0576 / (peak - 0.52);
    return mix(light * (mapped / peak), vec3(mapped), 1.0 - 1.0 / (1.0 + 0.2 * (peak - mapped)));
}

void main() {
    vec3 pixel = vec3(gl_FragCoord.xy, 1.0);
    vec3 origin = originFromPixel * pixel;
    vec3 ray = directionFromPixel * pixel;
#ifdef MODEL
    uvec4 stored = texelFetch(gbuffer, ivec2(pixel.xy), 0);
#else
    uvec4 stored = uvec4(0u, 0u, floatBitsToUint(noDepth), 0u);
#endif
    float modelDepth = uintBitsToFloat(stored.z);
    vec4 baseColor = unpackColor(stored.x);

    vec3 groundRay = groundDirectionFromPixel * pixel;
    float groundDepth = groundDepthAlong(origin, groundRay);
#if defined(TERRAIN) && defined(GROUND)
    // As terrain.vert marks it.
    bool onGround = modelDepth < noDepth && stored.x == 0u && unpackSurface(stored.y) == grass;
    bool modelShows = modelDepth < noDepth && !onGround;
    groundRay = ray;
    groundDepth = modelDepth;
#else
#if defined(MODEL) && defined(GROUND)
    vec3 modelPoint = origin + ray * modelDepth;
    bool modelShows = modelDepth < noDepth && (modelPoint.y >= groundHeightAt(modelPoint.xz) || groundDepth <= firstGroundDepth);
#elif defined(MODEL)
    const bool modelShows = true;
#else
    const bool modelShows = false;
#endif
#if defined(GROUND) && defined(SKY)
    bool onGround = !modelShows && groundRay.y < 0.0 && groundDepth > firstGroundDepth;
#elif defined(GROUND)
    bool onGround = !modelShows;
#else
    const bool onGround = false;
#endif
#endif
    bool onModel = modelShows;
    float depth = onGround ? groundDepth : (onModel ? modelDepth : 1.0);
    vec3 point = origin + (onGround ? groundRay : ray) * depth;
    vec3 normal = onModel ? unpackNormal(stored.y) : groundNormalAt(point.xz);
    bool splat = isAsShortAs(normal, sheetNormalLength);
    bool aggregate = isAsShortAs(normal, tubeNormalLength);
    bool cluster = isAsShortAs(normal, clusterNormalLength);
    normal = normalize(normal);
    int surface = onModel ? unpackSurface(stored.y) : matte;
    bool onBlade = surface == grass;
    vec3 towardEye = -normalize(onGround ? groundRay : ray);
    float footprint = pixelSize.x + pixelSize.y * depth;

    // Each pixel starts somewhere else in the R2 sequence (Roberts, 2018), and each sample goes on where the last one stopped.
    vec2 random = fract(pixelRandom(uvec2(pixel.xy + tileCorner)) + 3.0 * sampleIndex * vec2(0.7548777, 0.5698403));
#if OCCLUSION_TAPS > 0
    float open = ssao(point, normal, footprint, random);
#else
    float open = onModel ? 0.88 : 1.0;
#endif
    float error = splat ? (cluster ? 1.2 : 0.2) * splatPixels * footprint : 0.0;
    float sun = sunlight(point, normal * sign(dot(normal, towardSun)), vec2(error, cluster ? 4.0 : 1.0), random);
    sun *= sunOverLand(point, footprint);
    vec3 canopy = canopyAt(point.xz);
    // A blade's alpha says how far it stands out of the turf.
    float ambient = onGround ? skyUnder(canopy) * open : (onBlade ? skyUnder(canopy) * baseColor.a * sqrt(open) : mix(leastAmbient, 1.0, baseColor.a) * open);
    sun *= onBlade ? min(1.25 * baseColor.a, 1.0) : 1.0;
    float fromHeadlight = headlight.x * open / (1.0 + depth * depth / (headlight.y * headlight.y));
    vec3 albedo = roughlyLinear(baseColor.rgb);

#ifdef OUTDOORS
    // Clouds and ground never share a pixel, so they share the noise.
    vec3 direction = normalize(groundRay);
    float blur = onGround ? footprint * fieldFromDraw.x * inversesqrt(max(dot(towardEye, normal), 0.01)) : 0.0;
    vec2 at = onGround ? fieldAt(point.xz) : cloudPlace(direction);
    vec4 octaves = octavesAt(at) * clamp(1.5 - blur * vec4(3.3, 8.8, 23.7, 64.0), 0.0, 1.0);
    float tufts = noise(at * 53.0) * clamp(1.5 - blur * 173.0, 0.0, 1.0);
    float wrap = onBlade ? 0.35 : 0.0;
#ifdef GROUND
    GroundSurface ground = groundSurface(point.xz, normal, canopy, octaves, tufts, blur, depth);
    albedo = onGround ? ground.albedo * ground.open : albedo;
    normal = onGround ? ground.normal : normal;
    wrap = onGround ? 0.35 * ground.grassiness : wrap;
#endif
#if defined(SNOW) && defined(MODEL)
    float snow = onModel && !onBlade ? snowOnPlant(point, normal, aggregate, baseColor.a, random.x) : 0.0;
    albedo = mix(albedo, snowColor, snow);
    normal = normalize(normal + vec3(0.0, snow, 0.0));
    surface = snow > 0.5 ? matte : surface;
#endif
    vec3 light = shade(albedo, normal, aggregate, towardEye, surface, wrap, sun, ambient, fromHeadlight);
    float thickness = max(depth, 0.0) * hazePerUnit;
    light = mix(distantLand(direction), light, exp(-thickness * thickness / (thickness + 0.3)) * (1.0 - smoothstep(0.55, 1.0, depth * landEndPerUnit)));
    float coarse = dot(octaves, vec4(1.0, 0.4665, 0.2176, 0.1015)) + 0.047 * tufts;
    light = toneMapped((onModel || onGround ? light : sky(direction, coarse)) * exposure);
#else
    // The floor only catches shadows, so that the backdrop is exactly the colour that was asked for.
    vec3 light = toneMapped(shade(albedo, normal, aggregate, towardEye, surface, 0.0, sun, ambient, fromHeadlight) * exposure);
    vec3 floorColor = background * mix(0.66, 1.0, sun) * mix(0.35, 1.0, ambient);
    light = onModel ? light : (onGround ? floorColor : background);
#endif
#ifdef FOR_HISTORY
    light = roughlySrgb(light);
    color = vec4(light * light, onModel || onGround ? min(depth, skyDepth) : skyDepth);
#else
    color = vec4(light, 1.0) * (onModel ? 1.0 : backdropOpacity);
#endif
}
