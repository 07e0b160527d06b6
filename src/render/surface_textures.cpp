#include "render/surface_textures.hpp"

#include "render/gl/target.hpp"

#include <algorithm>

namespace linden {
namespace {

/// Texture units that the rest of the geometry pass leaves free.
constexpr int firstMapUnit = 10;
/// The sides of bark's maps, by BarkDetail; and the heights of a spray's, of a leaf's and of a near leaf's.
constexpr std::array<int, 3> barkSides{256, 512, 1024};
constexpr int sprayRows = 128;
constexpr int leafRows = 256;
constexpr int nearLeafRows = 512;

Texture textureOf(const Image& image, bool cutOut, GLint wrap) {
    Texture texture;
    glBindTexture(GL_TEXTURE_2D, texture.name());
    GLint level = 0;
    for (const Image& each : mipmapOf(image, cutOut)) {
        glTexImage2D(GL_TEXTURE_2D, level++, GL_RGBA8, each.width, each.height, 0, GL_RGBA, GL_UNSIGNED_BYTE,
                     each.rgba.data());
    }
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, wrap);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, wrap);
    checkGl();
    return texture;
}

} // namespace

const SurfaceTextures::Resident& SurfaceTextures::resident(const std::shared_ptr<const SurfaceMaps>& maps,
                                                           bool cutOut) {
    const auto found = std::ranges::find(resident_, maps, &Resident::maps);
    if (found != resident_.end()) {
        resident_.splice(resident_.begin(), resident_, found);
        return resident_.front();
    }
    // Maps that only this list still holds were of an image that is gone.
    resident_.remove_if([](const Resident& each) { return each.maps.use_count() == 1; });
    const GLint wrap = cutOut ? GL_CLAMP_TO_EDGE : GL_REPEAT;
    return resident_.emplace_front(maps, textureOf(maps->color, cutOut, wrap), textureOf(maps->relief, false, wrap));
}

std::shared_ptr<const SurfaceMaps> SurfaceTextures::barkMapsFor(const BarkLook& look, BarkDetail detail, bool hurried) {
    auto size = static_cast<std::size_t>(detail);
    const auto mustWait = [&] { return hurried && size > 0 && !hasBarkMaps(look, barkSides.at(size)); };
    if (mustWait() && (!making_.valid() || making_.wait_for(std::chrono::seconds(0)) == std::future_status::ready)) {
        // If it fails, the finished picture fails in the same way, and reports it.
        making_ = std::async(std::launch::async, [look, side = barkSides.at(size)] { barkMaps(look, side); });
    }
    while (mustWait()) {
        --size;
    }
    return barkMaps(look, barkSides.at(size));
}

void SurfaceTextures::bindBark(const Shader& program, const BarkLook& look, BarkDetail detail, bool hurried) {
    const BarkStyle style = look.style();
    if (style.roughFoot > 0) {
        const Resident& foot = resident(barkMapsFor({Bark::Furrowed}, detail, hurried), false);
        program.setTexture("footColorMap", firstMapUnit + 2, foot.color);
        program.setTexture("footReliefMap", firstMapUnit + 3, foot.relief);
    }
    if (detail == BarkDetail::Near) {
        program.setTexture("grainMap", firstMapUnit + 4, resident(barkGrainMaps(), false).relief);
    }
    const Resident& bark = resident(barkMapsFor(look, detail, hurried), false);
    program.setTexture("colorMap", firstMapUnit, bark.color);
    program.setTexture("reliefMap", firstMapUnit + 1, bark.relief);
    program.set("neutral", bark.maps->neutral);
    program.set("mapSize", glm::vec2(bark.maps->color.width, bark.maps->color.height));
    program.set("tilesAround", static_cast<float>(style.tilesAround));
    program.set("barkDepth", style.depth);
    program.set("matureRadius", style.matureRadius);
    program.set("barkGrain", style.grain);
    program.set("roughFoot", style.roughFoot);
}

void SurfaceTextures::bindFoliage(const Shader& program, const LeafLook& look, Primitive primitive) {
    const Spray spray = sprayOf(look);
    program.set("mapWidth", isSprayCard(primitive) ? spray.width : spray.leafWidth);
    program.set("bend", glm::vec4(spray.bend.arch, spray.bend.fold, spray.bend.curl, spray.bend.ripple));
    program.set("paleness", look.needles() ? 0 : 0.36F);
    if (look.needles()) {
        const ShootForm form = shootFormOf(look.shape);
        program.set("needleForm", glm::vec4(form.needleLength, form.needleWidth, form.needleAngle, form.depth));
    }
    if (isCutOut(primitive)) {
        const int rows = primitive == Primitive::BladeMesh ? nearLeafRows : leafRows;
        const Resident& leaf =
            resident(isSprayCard(primitive) ? sprayMaps(look, sprayRows) : leafMaps(look, rows), true);
        program.setTexture("colorMap", firstMapUnit, leaf.color);
        program.setTexture("reliefMap", firstMapUnit + 1, leaf.relief);
        program.set("neutral", leaf.maps->neutral);
    }
}

} // namespace linden
