// A rectangle of pixels around a line with round ends.
#include "color.glsl"

uniform mat4 clipFromDraw;
uniform vec2 halfSize;
uniform float pixelsPerUnit;

layout(location = 0) in vec3 corner;

layout(location = 3) in vec4 start;
layout(location = 4) in vec4 end;
layout(location = 5) in vec4 startPaint;
layout(location = 6) in vec4 endPaint;

// In pixels: along the line from its start, and across it.
noperspective out vec2 place;
// The length, and the radius at each end.
flat out vec3 form;
noperspective out vec3 light;

// Moves `point` toward `other` until it is within a few pictures of the view, where floats still count pixels well and
// nothing is behind the eye.
vec4 nearby(vec4 point, vec4 other) {
    vec4 outside = vec4(point.xy, -point.xy) - 4.0 * point.w;
    vec4 otherOutside = vec4(other.xy, -other.xy) - 4.0 * other.w;
    vec4 share = max(outside, 0.0) / max(outside - otherOutside, 1e-30);
    return mix(point, other, min(max(max(share.x, share.y), max(share.z, share.w)), 1.0));
}

void main() {
    vec4 from = clipFromDraw * vec4(start.xyz, 1.0);
    vec4 to = clipFromDraw * vec4(end.xyz, 1.0);
    vec4 first = nearby(from, to);
    vec4 last = nearby(to, from);
    vec2 origin = first.xy / first.w * halfSize;
    vec2 span = last.xy / last.w * halfSize - origin;
    form = vec3(length(span), start.w * pixelsPerUnit / first.w, end.w * pixelsPerUnit / last.w);

    vec2 along = form.x > 1e-3 ? span / form.x : vec2(1.0, 0.0);
    float margin = max(form.y, form.z) + 0.5;
    place = vec2(corner.x > 0.0 ? form.x + margin : -margin, corner.y * margin);
    light = linearFromSrgb(corner.x > 0.0 ? endPaint.rgb : startPaint.rgb);
    vec2 pixel = origin + along * place.x + vec2(-along.y, along.x) * place.y;
    gl_Position = vec4(pixel / halfSize, min(first.w, last.w) > 0.0 ? 0.0 : 2.0, 1.0);
}
