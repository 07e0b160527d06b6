// Blends a moving frame with what the frames before it showed of the same points. Both ends are sRGB.
#include "color.glsl"
#include "surfaces.glsl"

uniform sampler2D film;
uniform sampler2D depths;
uniform sampler2D normals;
uniform sampler2D past;

uniform mat3 originFromPixel;
uniform mat3 directionFromPixel;
uniform mat4 pastFromDraw;
uniform vec2 filmSize;
uniform vec2 pastSize;
uniform float groundHeight;
// The past's share of the blend where nothing moves, and how far foliage may then keep a colour that the frame no
// longer has near it.
uniform float persistence;
uniform float lenience;
// How many pixels the eye's own move shifts what it looks at against the distance.
uniform float parallax;

out vec4 color;

vec3 pastAt(vec2 pixel) {
    return textureLod(past, clamp(pixel, vec2(0.5), pastSize - 0.5) / vec2(textureSize(past, 0)), 0.0).rgb;
}

// Plain interpolation would blur the past anew with every frame. This undoes that blur to the second order, with the
// curvature that the four neighbours show.
vec3 sharpPastAt(vec2 pixel) {
    vec2 between = fract(pixel - 0.5);
    vec2 blur = 0.6 * between * (1.0 - between);
    return pastAt(pixel) * (1.0 + 2.0 * (blur.x + blur.y)) -
           (pastAt(pixel - vec2(1.0, 0.0)) + pastAt(pixel + vec2(1.0, 0.0))) * blur.x -
           (pastAt(pixel - vec2(0.0, 1.0)) + pastAt(pixel + vec2(0.0, 1.0))) * blur.y;
}

void main() {
    const ivec2 around[4] = ivec2[](ivec2(-1, -1), ivec2(1, -1), ivec2(-1, 1), ivec2(1, 1));
    ivec2 here = ivec2(gl_FragCoord.xy);
    vec3 now = texelFetch(film, here, 0).rgb;
    vec3 least = now;
    vec3 most = now;
    // An edge moves with what is in front.
    float depth = texelFetch(depths, here, 0).r;
    ivec2 front = here;
    for (int i = 0; i < 4; ++i) {
        ivec2 there = clamp(here + around[i], ivec2(0), ivec2(filmSize) - 1);
        vec3 other = texelFetch(film, there, 0).rgb;
        least = min(least, other);
        most = max(most, other);
        float otherDepth = texelFetch(depths, there, 0).r;
        front = otherDepth < depth ? there : front;
        depth = min(depth, otherDepth);
    }

    vec3 pixel = vec3(gl_FragCoord.xy, 1.0);
    vec3 origin = originFromPixel * pixel;
    vec3 ray = directionFromPixel * pixel;
    float groundDepth = ray.y < -1e-9 && origin.y > groundHeight ? (groundHeight - origin.y) / ray.y : 1e6;
    vec4 stored = texelFetch(normals, front, 0);
    vec3 normal = stored.xyz * 2.0 - 1.0;
    bool flaky = depth < groundDepth && (dot(normal, normal) < 0.5 || floor(stored.w * 3.0 + 0.5) == leaf);

    vec4 clip = pastFromDraw * vec4(origin + ray * min(depth, groundDepth), 1.0);
    bool known = persistence > 0.0 && all(lessThan(abs(clip.xy), clip.ww));
    vec2 pastPixel = (clip.xy / clip.w * 0.5 + 0.5) * pastSize;
    vec3 before = roughlyLinear(clamp(sharpPastAt(pastPixel), 0.0, 1.0));
    // Quick motion hides shimmer, and uncovers so much that the past would only smear it.
    float calm = 1.0 / (1.0 + 0.35 * max(parallax, length(pastPixel * filmSize / pastSize - pixel.xy)));
    // A colour that nothing near has belongs to something that has moved away, unless one flake has replaced another.
    before = mix(clamp(before, least, most), before, flaky ? lenience * calm * calm : 0.0);
    vec3 blend = known ? mix(now, before, persistence * mix(0.4, 1.0, calm)) : now;
    color = vec4(srgbFromLinear(clamp(blend, 0.0, 1.0)), 1.0);
}
