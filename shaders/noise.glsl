// Arithmetic only: on a software renderer a texture costs more than all of this.
vec4 hashCorners(vec2 cell) {
    vec4 x = fract((cell.xxxx + vec4(0.0, 1.0, 0.0, 1.0)) * 0.1373) * 41.0 + 3.7;
    vec4 y = fract((cell.yyyy + vec4(0.0, 0.0, 1.0, 1.0)) * 0.1931) * 37.0 + 1.3;
    return fract(x * y * (x + y) * 0.0931);
}

// Value noise, from -0.5 to 0.5.
float noise(vec2 point) {
    vec2 past = fract(point);
    past = past * past * (3.0 - 2.0 * past);
    vec4 corners = hashCorners(floor(point));
    vec2 rows = mix(corners.xz, corners.yw, past.x);
    return mix(rows.x, rows.y, past.y) - 0.5;
}

// The same, and its derivatives.
vec3 noiseAndSlope(vec2 point) {
    vec2 past = fract(point);
    vec2 ease = past * past * (3.0 - 2.0 * past);
    vec4 corners = hashCorners(floor(point));
    vec2 rows = mix(corners.xz, corners.yw, ease.x);
    vec2 rises = corners.yw - corners.xz;
    return vec3(mix(rows.x, rows.y, ease.y) - 0.5, vec2(mix(rises.x, rises.y, ease.y), rows.y - rows.x) * 6.0 * past * (1.0 - past));
}

// Hides the lattice when octaves are piled up.
const mat2 octaveTurn = mat2(0.8, 0.6, -0.6, 0.8);

vec2 pixelRandom(uvec2 pixel) {
    uint bits = pixel.x * 0x9e3779b1u + pixel.y * 0x85ebca77u;
    bits = (bits ^ (bits >> 15)) * 0x2c1b3c6du;
    bits = (bits ^ (bits >> 13)) * 0x297a2d39u;
    return vec2(ivec2(bits >> 16, (bits ^ (bits >> 16)) & 0xffffu)) / 65536.0;
}

// The `index`th point of the R2 sequence (Roberts, 2018), mapped to the unit disc, started at `random`.
vec2 discPoint(vec2 random, float index) {
    vec2 square = fract(random + index * vec2(0.7548777, 0.5698403));
    return sqrt(square.x) * vec2(cos(6.2831853 * square.y), sin(6.2831853 * square.y));
}
