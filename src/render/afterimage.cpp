#include "render/afterimage.hpp"

#include <glm/ext/matrix_transform.hpp>

namespace linden {

void Afterimage::add(const Shot& shot, const Film& film, const SurfaceMaps& maps) {
    const Lens& lens = maps.lens;
    const Lens before = lens_.value_or(lens);
    // Only the camera's motion is known, so what wind or an edit has moved must be forgotten sooner.
    const bool rigid = scene_.lock() == shot.scene && time_ == shot.time;
    const float persistence = (rigid ? 0.9F : 0.55F) - 0.08F * static_cast<float>(film.samples() - 1);

    std::swap(pictures_[0], pictures_[1]);
    const Target& past = pictures_[1];
    pictures_[0].bind(lens.size);
    const Shader& program = shaders_.use("screen.vert", "afterimage.frag");
    program.setTexture("film", 0, film.texture());
    program.setTexture("depths", 1, maps.depths);
    program.setTexture("normals", 2, maps.normals);
    program.setTexture("past", 3, past.texture(0));
    program.set("originFromPixel", glm::mat3(lens.rayOriginFromPixel({})));
    program.set("directionFromPixel", glm::mat3(lens.rayDirectionFromPixel({})));
    const glm::mat4 moved = glm::scale(glm::translate(glm::dmat4{1}, before.drawFromWorld(lens.origin)),
                                       glm::dvec3{before.scale / lens.scale});
    program.set("pastFromDraw", before.clipFromDraw({1, 2}, {}) * moved);
    program.set("filmSize", glm::vec2(lens.size));
    program.set("pastSize", glm::vec2(past.size()));
    program.set("groundHeight", static_cast<float>((shot.scene->groundLevel - lens.origin.y) * lens.scale));
    program.set("persistence", blank() ? 0 : persistence);
    program.set("lenience", rigid ? 1.0F : 0);
    program.set("parallax", static_cast<float>(glm::length(lens.drawFromWorld(before.origin)) * lens.pixelsPerUnit()));
    shaders_.fillScreen();

    lens_ = lens;
    scene_ = shot.scene;
    time_ = shot.time;
}

void Afterimage::replaceWith(const Film& film) {
    if (lens_) {
        pictures_[0].bind(lens_->size);
        film.develop(shaders_, lens_->size);
    }
}

void Afterimage::show(glm::ivec2 corner, glm::ivec2 size) const {
    const Target& picture = pictures_[0];
    const Shader& program = shaders_.use("screen.vert", "enlarge.frag");
    program.setTexture("source", 0, picture.texture(0));
    program.set("scale", glm::vec2(picture.size()) / glm::vec2(size));
    program.set("corner", glm::vec2(corner));
    program.set("lastPlace", glm::vec2(picture.size()) - 0.5F);
    shaders_.fillScreen();
}

} // namespace linden
