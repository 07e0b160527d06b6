// A polygon of a flat figure.
#include "color.glsl"

flat in vec4 paint;
out vec4 color;

void main() {
    color = vec4(linearFromSrgb(paint.rgb), 1.0);
}
