uniform sampler2D source;
// Of the viewport.
uniform vec2 corner;
// The source's texels to a pixel, and the last place in it that does not blend with its unused part.
uniform vec2 scale;
uniform vec2 lastPlace;

out vec4 color;

void main() {
    color = textureLod(source, min((gl_FragCoord.xy - corner) * scale, lastPlace) / vec2(textureSize(source, 0)), 0.0);
}
