#include "render/lod/leaf_baker.hpp"

namespace linden {
namespace {

/// The least length, in pixels, at which a spray's card shows its relief.
constexpr float leastReliefLength = 18;
/// The least lengths, in pixels, at which the leaves or shoots of a spray are drawn one by one, and for their fine
/// meshes.
constexpr float leastBladeLength = 18;
constexpr float leastShootLength = 26;
constexpr float leastFineLength = 60;

glm::vec4 quaternionTexel(glm::quat rotation) {
    return {rotation.x, rotation.y, rotation.z, rotation.w};
}

} // namespace

void LeafBaker::add(ShapeId shape, ShapeRecord record, std::uint32_t index, float woodColorIndex) {
    auto found = made_.find(shape);
    if (found == made_.end()) {
        const LeafLook look = leafLookOf(shape, leaf_);
        found = made_.emplace(shape, Made{look, sprayOf(look)}).first;
    }
    const auto& [look, spray] = found->second;
    const bool needles = look.needles();
    const bool single = spray.leaves.size() == 1;
    const float pixels = record.size / pixel_ * spray.leaves.back().size;
    if (pixels < (needles ? leastShootLength : leastBladeLength) && !(needles && single)) {
        record.flags |= shadowSetback(single ? 1 : 2);
        records_.add(record.size < leastReliefLength * pixel_ ? Primitive::FlatSprayCard : Primitive::SprayCard, record,
                     shape);
        return;
    }

    // In sixteenths. A colour too far on for the bits takes the first.
    const auto woodColor =
        static_cast<std::uint32_t>(woodColorIndex > 0 && woodColorIndex < 4096 ? 16 * woodColorIndex : 0);
    const auto addTwig = [&](glm::vec3 origin, glm::quat rotation, float length, float radius) {
        LeafRecord twig{record, origin, length, quaternionTexel(rotation)};
        twig.shape.width = radius / length;
        twig.shape.flags |= woodColor << 16U | 32U << 8U;
        records_.add(Primitive::SprayTwig, twig, shape);
    };
    if (spray.twigLength > 0) {
        addTwig({0, 0, 0}, {1, 0, 0, 0}, spray.twigLength, spray.twigRadius);
    }
    const bool fine = pixels >= leastFineLength;
    const Primitive primitive = needles ? (fine ? Primitive::ShootNeedles : Primitive::ShootCards)
                                        : (fine ? Primitive::BladeMesh : Primitive::BladeCard);
    for (std::size_t number = 0; number < spray.leaves.size(); ++number) {
        const Spray::Leaf leaf = spray.leafIn(index, number);
        const glm::uvec4 variety = glm::min(leaf.variety * 64.0F, 63.0F);
        LeafRecord own{record, leaf.origin, leaf.size, quaternionTexel(leaf.rotation)};
        own.shape.flags |=
            shadowSetback(needles ? 1 : 0) | variety.x << 8U | variety.y << 14U | variety.z << 20U | variety.w << 26U;
        records_.add(primitive, own, shape);
        if (needles && fine) {
            const ShootForm form = shootFormOf(look.shape);
            addTwig(leaf.origin, leaf.rotation, leaf.size * (1 - form.needleLength), leaf.size * form.twigRadius);
        }
    }
}

} // namespace linden
