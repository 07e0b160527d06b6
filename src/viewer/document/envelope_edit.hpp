// The envelope's sizes as the panel and the handles read and write them.
#pragma once

#include "viewer/document/document.hpp"

#include <glm/vec3.hpp>

#include <array>

namespace linden {

/// In the order of the `envelope` line.
enum class EnvelopeSize : std::uint8_t { Width, Height, Base };

struct PlacedEnvelope {
    EnvelopeShape shape = EnvelopeShape::Sphere;
    /// By EnvelopeSize.
    std::array<double, 3> sizes{};
    /// The middle of the base. Only a mesh with no sizes stands off the Y axis.
    glm::dvec3 foot{0};
    std::shared_ptr<const TriangleCorners> mesh;

    [[nodiscard]] double size(EnvelopeSize which) const { return sizes.at(static_cast<std::size_t>(which)); }
    bool operator==(const PlacedEnvelope&) const = default;
};

/// Empty if the grammar has none, or one with a size that is out of range. A mesh is taken from `built`, the grammar
/// of the last scene, which may be null.
std::optional<PlacedEnvelope> placeEnvelope(const Grammar& grammar, const Grammar* built, int iterations);

/// As part of a drag. A size that is written as a param's name changes that param.
void setEnvelopeSize(Document& document, const Grammar& grammar, const PlacedEnvelope& envelope, EnvelopeSize which,
                     double value);

/// The text with a number that is written as `written` changed by way of its param; empty if it is no param's name.
std::optional<std::string> withParamBehind(std::string_view text, const Grammar& grammar, std::string_view written,
                                           double value);

} // namespace linden
