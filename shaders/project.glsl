uniform mat4 clipFromDraw;
uniform vec3 forward;

// In a float of its own, because a depth buffer is too coarse to find the point again.
out float depth;

void project(vec3 point) {
    depth = dot(point, forward);
    gl_Position = clipFromDraw * vec4(point, 1.0);
}
