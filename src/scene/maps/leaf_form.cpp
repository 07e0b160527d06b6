#include "scene/maps/leaf_form.hpp"

#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include <algorithm>
#include <cmath>
#include <map>

namespace linden {
namespace {

const std::map<std::string_view, BladeForm>& bladeForms() {
    constexpr bool sharp = true;
    // clang-format off
    static const std::map<std::string_view, BladeForm> forms{
        {"oval", {.outline = {{0, 0.13F}, {0.09F, 0.155F}, {0.2F, 0.23F}, {0.28F, 0.36F}, {0.29F, 0.5F},
            {0.24F, 0.66F}, {0.145F, 0.8F}, {0.055F, 0.91F}, {0, 0.995F}},
            .veins = 10, .veinAngle = 0.95F, .teeth = 27, .toothHeight = 0.014F, .bend = {0.3F, 0.3F, 0.6F, 0.022F}}},
        {"lobed", {.outline = {{0, 0.07F}, {0.04F, 0.055F}, {0.068F, 0.09F}, {0.066F, 0.14F}, {0.12F, 0.19F},
            {0.16F, 0.255F}, {0.135F, 0.29F}, {0.09F, 0.295F}, {0.11F, 0.335F}, {0.2F, 0.39F}, {0.26F, 0.47F},
            {0.24F, 0.52F}, {0.18F, 0.515F}, {0.125F, 0.51F}, {0.15F, 0.56F}, {0.245F, 0.615F}, {0.305F, 0.695F},
            {0.285F, 0.745F}, {0.21F, 0.74F}, {0.14F, 0.725F}, {0.15F, 0.77F}, {0.2F, 0.825F}, {0.208F, 0.885F},
            {0.16F, 0.897F}, {0.098F, 0.875F}, {0.088F, 0.92F}, {0.058F, 0.975F}, {0, 0.995F}},
            .ribs = {{0.14F, {0.145F, 0.26F}}, {0.29F, {0.245F, 0.49F}}, {0.48F, {0.29F, 0.72F}},
            {0.68F, {0.195F, 0.875F}}},
            .veins = 14, .veinAngle = 1.05F, .skew = 0.045F, .bend = {0.3F, 0.22F, 0.6F, 0.035F}}},
        {"maple", {.outline = {{0, 0.27F}, {0.06F, 0.225F}, {0.15F, 0.2F}, {0.21F, 0.155F, sharp}, {0.25F, 0.2F},
            {0.385F, 0.2F, sharp}, {0.32F, 0.27F}, {0.285F, 0.34F}, {0.34F, 0.395F}, {0.46F, 0.43F, sharp},
            {0.405F, 0.485F}, {0.43F, 0.58F}, {0.495F, 0.7F, sharp}, {0.39F, 0.66F}, {0.325F, 0.665F},
            {0.295F, 0.745F, sharp}, {0.235F, 0.645F}, {0.16F, 0.58F}, {0.13F, 0.62F}, {0.155F, 0.72F},
            {0.215F, 0.845F, sharp}, {0.125F, 0.815F}, {0.07F, 0.86F}, {0, 0.995F}},
            .ribs = {{0.27F, {0.37F, 0.208F}}, {0.27F, {0.485F, 0.69F}}},
            .veins = 9, .veinAngle = 0.75F, .spread = 1.15F, .bend = {0.25F, 0.16F, 0.5F, 0.025F}}},
        {"narrow", {.outline = {{0, 0.04F}, {0.04F, 0.12F}, {0.078F, 0.3F}, {0.079F, 0.48F}, {0.056F, 0.69F},
            {0.025F, 0.87F}, {0, 0.995F}},
            .veins = 22, .veinAngle = 0.8F, .teeth = 44, .toothHeight = 0.003F, .veining = 0.6F, .spread = 0.5F,
            .bend = {0.35F, 0.4F, 1, 0.03F}}},
        {"petal", {.outline = {{0, 0.005F}, {0.12F, 0.13F}, {0.28F, 0.33F}, {0.375F, 0.55F}, {0.365F, 0.74F},
            {0.27F, 0.9F}, {0.13F, 0.985F}, {0, 0.94F}},
            .ribs = {{0.02F, {0.34F, 0.62F}}, {0.02F, {0.27F, 0.82F}}, {0.02F, {0.13F, 0.92F}}},
            .veins = 4, .veinAngle = 0.2F, .veining = 0.25F, .bend = {-0.45F, 0.05F, -0.8F, 0.02F}}},
        {"cordate", {.outline = {{0, 0.26F}, {0.05F, 0.205F}, {0.14F, 0.172F}, {0.26F, 0.2F}, {0.345F, 0.3F},
            {0.372F, 0.44F}, {0.335F, 0.59F}, {0.24F, 0.725F}, {0.115F, 0.83F}, {0.04F, 0.9F}, {0, 0.995F}},
            .ribs = {{0.26F, {0.29F, 0.25F}}, {0.26F, {0.32F, 0.59F}}},
            .veins = 9, .veinAngle = 0.85F, .teeth = 36, .toothHeight = 0.015F, .skew = 0.035F, .spread = 1.1F,
            .bend = {0.25F, 0.2F, 0.55F, 0.018F}}},
        {"deltoid", {.outline = {{0, 0.27F}, {0.11F, 0.275F}, {0.24F, 0.295F}, {0.325F, 0.355F}, {0.325F, 0.46F},
            {0.255F, 0.6F}, {0.145F, 0.755F}, {0.05F, 0.89F}, {0, 0.995F}},
            .ribs = {{0.275F, {0.31F, 0.43F}}},
            .veins = 9, .veinAngle = 0.95F, .teeth = 24, .toothHeight = 0.013F, .bend = {0.2F, 0.2F, 0.4F, 0.022F}}},
    };
    // clang-format on
    return forms;
}

} // namespace

LeafBend LeafBend::varied(glm::vec4 variety) const {
    const glm::vec3 factors = 0.3F + 1.4F * glm::vec3(variety);
    return {arch * factors.x, fold * factors.y, curl * factors.z, ripple, 0.7F * (variety.w - 0.5F)};
}

float LeafBend::heightAt(glm::vec2 point) const {
    return arch * point.y * (0.55F - point.y) + fold * std::abs(point.x) - curl * point.x * point.x +
           twist * point.x * point.y;
}

glm::vec2 LeafBend::slopeAt(glm::vec2 point) const {
    return {std::copysign(1.0F, point.x) * fold - 2 * curl * point.x + twist * point.y,
            arch * (0.55F - 2 * point.y) + twist * point.x};
}

float BladeForm::width() const {
    return 2.06F * std::ranges::max(outline, {}, &Knot::x).x + 2 * toothHeight;
}

ShootForm::Place ShootForm::placeOf(int index) {
    constexpr float goldenAngleRadians = 2.39996F;
    const auto count = static_cast<float>(index);
    const float random = glm::fract(count * count * 0.0731F);
    return {count / (needles - 1), goldenAngleRadians * count + random, random};
}

ShootForm::Needle ShootForm::needleOf(int index) const {
    const auto [along, around, random] = placeOf(index);
    const float angle = needleAngle * (0.8F + 0.4F * random) * (1 - 0.85F * std::pow(along, 8.0F));
    const float length = needleLength * (1.1F - 0.3F * glm::fract(7 * random));
    const glm::vec3 base{0, (1 - needleLength) * along, 0};
    const glm::vec3 out{std::cos(around), 0, depth * std::sin(around)};
    return {base, base + (out * std::sin(angle) + glm::vec3{0, std::cos(angle), 0}) * length, random};
}

float ShootForm::width() const {
    return 2.2F * needleLength * std::sin(std::min(1.2F * needleAngle, 1.57F));
}

BladeForm bladeFormOf(ShapeId shape) {
    const ShapeSpec& spec = shapeTable()[shape];
    if (const auto found = bladeForms().find(shape == genericLeaf ? "oval" : spec.name); found != bladeForms().end()) {
        return found->second;
    }
    const auto& geometry = std::get<BladeGeometry>(spec.geometry);
    BladeForm form{.bend = {geometry.arch, geometry.fold}};
    for (const BladeGeometry::Point point : geometry.outline) {
        form.outline.push_back({point.x, point.y});
    }
    return form;
}

ShootForm shootFormOf(ShapeId shape) {
    // Long needles stand in one tuft. Short ones need many shoots to fill the same room.
    const bool tuft = std::get<NeedleGeometry>(shapeTable()[shape].geometry).length > 1;
    return tuft ? ShootForm{0.44F, 0.007F, 0.9F, 1, 0.013F, 1} : ShootForm{0.16F, 0.017F, 0.98F, 0.8F, 0.011F, 15};
}

} // namespace linden
