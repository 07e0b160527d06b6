#include "formats/export/asset/twig_cards.hpp"

#include "formats/export/asset/k_means.hpp"

#include <numeric>

namespace linden {
namespace {

/// How far leaves turn to face their card. A card is seen aslant, and with this much a crown keeps its density.
constexpr float cardFlattening = 0.6F;
/// Cells along each side of the grid in which two cards are compared.
constexpr int likenessCells = 10;
/// How much of each cell is covered, and then the mean colour.
using CardLikeness = std::array<float, likenessCells * likenessCells + 3>;

struct TwigCard {
    std::span<const std::uint32_t> pieces;
    glm::vec3 centre{0};
    /// Right, up and the normal. Up leads away from the twig's base.
    glm::mat3 axes{1};
    glm::vec3 color{0};
    /// At the centre, and the reach gained along `up`.
    glm::vec2 sway{0};
    float reachSlope = 0;
};

/// The plane that fits the pieces best, by principal component analysis.
TwigCard fitCard(const Plant& plant, std::span<const std::uint32_t> pieces) {
    TwigCard card{.pieces = pieces, .color = plant.meanColorOf(pieces)};
    float total = 0;
    for (const std::uint32_t index : pieces) {
        total += plant.pieces[index].area;
    }
    for (const std::uint32_t index : pieces) {
        const PlantPiece& piece = plant.pieces[index];
        card.centre += piece.centre * (piece.area / total);
        card.sway += piece.sway * (piece.area / total);
    }
    glm::mat3 covariance{0};
    glm::vec3 reachTrend{0};
    for (const std::uint32_t index : pieces) {
        const PlantPiece& piece = plant.pieces[index];
        const glm::vec3 offset = piece.centre - card.centre;
        covariance +=
            (glm::outerProduct(offset, offset) +
             (glm::outerProduct(piece.along, piece.along) + glm::outerProduct(piece.across, piece.across)) / 4.0F) *
            (piece.area / total);
        reachTrend += offset * ((piece.sway.x - card.sway.x) * piece.area / total);
    }
    const float trace = covariance[0].x + covariance[1].y + covariance[2].z + 1e-20F;
    // Plants are seen from the side more than from above, and a level card shows nothing from there.
    glm::mat3 weighted = covariance / trace + glm::mat3{1e-4F};
    weighted[1].y += 0.1F;
    glm::vec3 up = plant.pieces[pieces.back()].along + glm::vec3{1e-6F, 2e-6F, 3e-6F};
    for (int step = 0; step < 16; ++step) {
        up = glm::normalize(weighted * up);
    }
    up *= glm::dot(up, reachTrend + 1e-6F * plant.pieces[pieces.back()].along) < 0 ? -1 : 1;
    const glm::vec3 one =
        glm::normalize(glm::cross(up, std::abs(up.x) < 0.7F ? glm::vec3{1, 0, 0} : glm::vec3{0, 1, 0}));
    const glm::vec3 other = glm::cross(up, one);
    const float roll = std::atan2(2 * glm::dot(one, weighted * other),
                                  glm::dot(one, weighted * one) - glm::dot(other, weighted * other)) /
                       2;
    const glm::vec3 right = one * std::cos(roll) + other * std::sin(roll);
    card.axes = {right, up, glm::cross(right, up)};
    card.reachSlope = glm::dot(reachTrend, up) / (glm::dot(up, covariance * up) + 1e-20F);
    return card;
}

CardLikeness likenessOf(const Plant& plant, const TwigCard& card, float diameter) {
    CardLikeness likeness{};
    const float cell = 0.9F * diameter / likenessCells;
    const glm::mat3 cellsFromPlant = glm::transpose(card.axes) / cell;
    for (const std::uint32_t index : card.pieces) {
        const PlantPiece& piece = plant.pieces[index];
        const glm::vec2 centre = glm::vec2(cellsFromPlant * (piece.centre - card.centre)) + likenessCells / 2.0F;
        const glm::vec2 along = cellsFromPlant * piece.along;
        const glm::vec2 across = cellsFromPlant * piece.across;
        const std::array offsets{-0.7F * along, -0.2F * along + 0.5F * across, 0.2F * along - 0.5F * across,
                                 0.7F * along};
        for (const glm::vec2 offset : offsets) {
            const glm::ivec2 place = glm::clamp(centre + offset, 0.0F, likenessCells - 1.0F);
            likeness.at(place.y * likenessCells + place.x) += 2 * piece.area / (offsets.size() * cell * cell);
        }
    }
    for (float& cover : likeness) {
        cover = cover > 0 ? 1 - std::exp(-cover) : 0;
    }
    // Enough that blossom or fruit is not swapped for leaves.
    constexpr float colorWeight = 6;
    std::ranges::copy(std::array{card.color.r * colorWeight, card.color.g * colorWeight, card.color.b * colorWeight},
                      likeness.end() - 3);
    return likeness;
}

/// A card has two sides, so it is turned over if that puts most of it on the right. Mirror images then look alike.
void favourRight(TwigCard& card, CardLikeness& likeness) {
    float lean = 0;
    for (int cell = 0; cell < likenessCells * likenessCells; ++cell) {
        const glm::vec2 place = glm::vec2(cell % likenessCells, cell / likenessCells) - (likenessCells - 1) / 2.0F;
        lean += likeness.at(cell) * place.x * (place.x * place.x + 3 * place.y);
    }
    if (lean < 0) {
        card.axes = {-card.axes[0], card.axes[1], -card.axes[2]};
        for (int row = 0; row < likenessCells; ++row) {
            std::ranges::reverse(
                std::span(likeness).subspan(static_cast<std::size_t>(row) * likenessCells, likenessCells));
        }
    }
}

/// Two triangles that face along the third axis. `finish` gets each vertex with its place on the card.
template <class Finish>
void addQuad(SurfaceMesh& mesh, const Rectangle& shown, const glm::mat3& axes, glm::vec3 centre, const Finish& finish) {
    const auto first = static_cast<std::uint32_t>(mesh.vertices.size());
    for (const glm::vec2 corner : {glm::vec2{0, 0}, {1, 0}, {1, 1}, {0, 1}}) {
        const glm::vec2 at = shown.low + corner * shown.sides();
        finish(mesh.vertices.emplace_back(centre + axes * glm::vec3(at, 0), axes[2], glm::vec2{corner.x, 1 - corner.y}),
               at);
    }
    mesh.triangles.insert(mesh.triangles.end(), {{first, first + 1, first + 2}, {first, first + 2, first + 3}});
}

} // namespace

void addTwigCards(const Plant& plant, const std::vector<bool>& meshed, double triangles, AtlasShare share,
                  FoliageAtlas& atlas, SurfaceMesh& mesh, ExportJob& job) {
    const TwigGroups twigs = groupTwigs(plant, meshed, static_cast<std::size_t>(triangles / 2), job);
    std::vector<TwigCard> cards;
    cards.reserve(twigs.groups.size());
    for (const std::vector<std::uint32_t>& group : twigs.groups) {
        cards.push_back(fitCard(plant, group));
    }
    std::vector<CardLikeness> likenesses;
    for (TwigCard& card : cards) {
        job.checkStop();
        favourRight(card, likenesses.emplace_back(likenessOf(plant, card, twigs.diameter)));
    }

    const std::vector<CardLikeness> typical = clusterMeans(likenesses, share.pictures);
    std::vector<CardLikeness> painted;
    std::vector<AtlasPatch> patches;
    float area = 0;
    for (const CardLikeness& mean : typical) {
        const std::size_t index = nearestOf(likenesses, mean);
        const TwigCard& card = cards[index];
        painted.push_back(likenesses[index]);
        const Rectangle shown = plant.boundsOf(card.pieces, {card.axes, card.centre, cardFlattening});
        patches.push_back(
            {shown, shown.sides().x * shown.sides().y,
             [&plant, card, pieces = std::vector(card.pieces.begin(), card.pieces.end())](Canvas& canvas) {
                 plant.paint(canvas, pieces, {card.axes, card.centre, cardFlattening});
             }});
        area += patches.back().texels;
    }
    std::vector<std::uint16_t> numbers;
    for (AtlasPatch& patch : patches) {
        patch.texels *= share.cardTexels / area;
        numbers.push_back(atlas.add(patch));
    }

    for (std::size_t index = 0; index < cards.size(); ++index) {
        job.checkStop();
        const TwigCard& card = cards[index];
        const std::size_t like = nearestOf(painted, likenesses[index]);
        addQuad(mesh, patches[like].shown, card.axes, card.centre, [&](SurfaceVertex& vertex, glm::vec2 at) {
            vertex.color = colorBytes(card.color);
            vertex.wind = windOf(card.sway + glm::vec2{card.reachSlope * at.y, 0});
            vertex.patch = numbers[like];
        });
        shadeAsCrown(plant, mesh, mesh.vertices.size() - 4, mesh.triangles.size() - 2);
    }
}

SurfaceMesh billboardOf(const Plant& plant, int planes, float texels, FoliageAtlas& atlas) {
    const auto all = std::make_shared<std::vector<std::uint32_t>>(plant.pieces.size());
    std::iota(all->begin(), all->end(), 0);
    constexpr float occlusion = 0.45F;
    const glm::u8vec3 color = colorBytes(plant.meanColorOf(*all) * (1 - occlusion / 3));
    // Through the foot of the trunk, so that the planes agree on where it stands.
    const glm::vec3 foot = plant.stemCount() > 0 ? plant.pieces[0].centre - plant.pieces[0].along : glm::vec3{0};
    SurfaceMesh mesh;
    for (int plane = 0; plane < planes; ++plane) {
        const glm::mat3 axes = glm::mat3_cast(glm::angleAxis(
            glm::pi<float>() * static_cast<float>(plane) / static_cast<float>(planes), glm::vec3{0, 1, 0}));
        const Rectangle shown = plant.boundsOf(*all, {axes, foot});
        const std::uint16_t patch =
            atlas.add({shown, texels / static_cast<float>(planes), [&plant, all, axes, foot](Canvas& canvas) {
                           plant.paint(canvas, *all, {axes, foot, 0, occlusion});
                       }});
        for (const float side : {1.0F, -1.0F}) {
            const Rectangle seen =
                side > 0 ? shown : Rectangle{{-shown.high.x, shown.low.y}, {-shown.low.x, shown.high.y}};
            addQuad(mesh, seen, {axes[0] * side, axes[1], axes[2] * side}, foot,
                    [&](SurfaceVertex& vertex, glm::vec2 /*at*/) {
                        vertex = {plant.inModel(vertex.position),
                                  glm::normalize(0.6F * vertex.normal + plant.outwardAt(vertex.position) +
                                                 glm::vec3{0, 0.6F, 0}),
                                  {side > 0 ? vertex.uv.x : 1 - vertex.uv.x, vertex.uv.y},
                                  color,
                                  windOf({0.8F * (1 - vertex.uv.y), 0.5F}),
                                  patch};
                    });
        }
    }
    return mesh;
}

void shadeAsCrown(const Plant& plant, SurfaceMesh& mesh, std::size_t firstVertex, std::size_t firstTriangle) {
    const std::span vertices = std::span(mesh.vertices).subspan(firstVertex);
    // Each sheet is turned as a whole. Its triangles follow one another and use vertices that no earlier one does.
    auto triangle = mesh.triangles.begin() + static_cast<std::ptrdiff_t>(firstTriangle);
    while (triangle != mesh.triangles.end()) {
        const auto first = triangle;
        const std::uint32_t lowest = first->x;
        std::uint32_t highest = lowest;
        for (; triangle != mesh.triangles.end() && triangle->x <= highest; ++triangle) {
            highest = std::max({highest, triangle->y, triangle->z});
        }
        const std::span sheet = std::span(mesh.vertices).subspan(lowest, highest + 1 - lowest);
        float facing = 0;
        for (const SurfaceVertex& vertex : sheet) {
            facing += glm::dot(vertex.normal, plant.outwardAt(vertex.position));
        }
        for (SurfaceVertex& vertex : sheet) {
            vertex.normal =
                glm::normalize(plant.outwardAt(vertex.position) + vertex.normal * (facing < 0 ? -0.55F : 0.55F));
        }
        for (auto each = first; facing < 0 && each != triangle; ++each) {
            std::swap(each->y, each->z);
        }
    }
    for (SurfaceVertex& vertex : vertices) {
        vertex.position = plant.inModel(vertex.position);
    }
}

} // namespace linden
