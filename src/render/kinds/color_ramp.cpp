#include "render/kinds/color_ramp.hpp"

#include "render/gl/target.hpp"

#include <glm/common.hpp>
#include <glm/gtc/color_space.hpp>
#include <glm/vec3.hpp>

#include <algorithm>
#include <vector>

namespace linden {

void ColorRamp::update(const std::vector<Color>& colors) {
    if (colors == colors_) {
        return;
    }
    colors_ = colors;
    constexpr int length = 1024;
    std::vector<glm::vec3> row(length);
    for (int i = 0; i < length; ++i) {
        row[i] = glm::convertSRGBToLinear(rampColor(colors, ends_, (static_cast<float>(i) + 0.5F) / length));
    }
    glBindTexture(GL_TEXTURE_2D, texture_.name());
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB32F, length, 1, 0, GL_RGB, GL_FLOAT, row.data());
    setFilter(GL_TEXTURE_2D, GL_LINEAR);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, ends_ == RampEnds::Joined ? GL_REPEAT : GL_CLAMP_TO_EDGE);
}

} // namespace linden
