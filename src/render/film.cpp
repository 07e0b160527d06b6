#include "render/film.hpp"

#include <glm/common.hpp>

namespace linden {

void Film::expose(glm::ivec2 size) {
    light_.bind(size);
    if (++samples_ > 1) {
        glEnable(GL_BLEND);
        glBlendColor(0, 0, 0, 1 / static_cast<float>(samples_));
        glBlendFunc(GL_CONSTANT_ALPHA, GL_ONE_MINUS_CONSTANT_ALPHA);
    }
}

void Film::develop(Shaders& shaders, glm::ivec2 size) const {
    const Shader& program = shaders.use("screen.vert", "develop.frag", size == light_.size() ? "" : "ENLARGE");
    program.setTexture("film", 0, light_.texture(0));
    program.set("used", glm::vec2(light_.size()) / glm::vec2(light_.capacity()));
    program.set("lastPlace", (glm::vec2(light_.size()) - 0.5F) / glm::vec2(light_.capacity()));
    shaders.fillScreen();
}

glm::vec2 jitterOf(int sample) {
    // The R2 sequence (Roberts, 2018), over a little more than the pixel to calm fine patterns.
    return (glm::fract(0.5F + static_cast<float>(sample) * glm::vec2{0.7548777F, 0.5698403F}) - 0.5F) * 1.15F;
}

} // namespace linden
