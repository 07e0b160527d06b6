noperspective in vec2 place;
flat in vec3 form;
noperspective in vec3 light;

out vec4 color;

void main() {
    float along = clamp(place.x, 0.0, form.x);
    float radius = mix(form.y, form.z, along / max(form.x, 1e-3));
    float cover = clamp(radius + 0.5 - length(place - vec2(along, 0.0)), 0.0, 1.0);
    color = vec4(light, 1.0) * cover;
}
