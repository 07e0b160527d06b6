#include "formats/export/geometry/own_images.hpp"

#include "scene/maps/leaf_maps.hpp"

#include <algorithm>

namespace linden {
namespace {

/// An image is looked at in so many places each way.
constexpr int imageSamples = 64;
/// Of a blade's levels of detail.
constexpr std::array<int, 3> bladeStrips{16, 6, 2};

glm::vec4 imageColorAt(const Image& image, glm::vec2 uv) {
    const glm::ivec2 size{image.width, image.height};
    const glm::ivec2 pixel = glm::min(glm::ivec2(uv * glm::vec2(size)), size - 1);
    const std::uint8_t* rgba = &image.rgba[4 * (static_cast<std::size_t>(pixel.y) * image.width + pixel.x)];
    return glm::vec4{rgba[0], rgba[1], rgba[2], rgba[3]} / 255.0F;
}

/// What is not a hole in one row of an image.
struct ImageRow {
    float v = 0;
    float left = 1;
    float right = 0;
    glm::vec3 color{0};
};

struct ImageSummary {
    /// From the top, without those that are all holes.
    std::vector<ImageRow> rows;
    glm::vec3 meanColor{0};
    /// Such an image is tinted by the material's colours.
    bool grey = true;
};

ImageSummary summaryOf(const Image& image, bool opaque) {
    constexpr float step = 1.0F / imageSamples;
    ImageSummary summary;
    glm::vec4 total{0};
    for (int y = 0; y < imageSamples; ++y) {
        ImageRow row{(static_cast<float>(y) + 0.5F) * step};
        glm::vec4 sum{0};
        for (int x = 0; x < imageSamples; ++x) {
            const float u = (static_cast<float>(x) + 0.5F) * step;
            if (const glm::vec4 color = imageColorAt(image, {u, row.v}); opaque || color.a >= 0.5F) {
                row.left = std::min(row.left, u - step / 2);
                row.right = u + step / 2;
                sum += glm::vec4(glm::vec3(color), 1);
                summary.grey &= color.r == color.g && color.g == color.b;
            }
        }
        if (sum.w > 0) {
            row.color = sum / sum.w;
            summary.rows.push_back(row);
            total += sum;
        }
    }
    summary.meanColor = total / std::max(total.w, 1.0F);
    return summary;
}

/// So many strips and one more row, each the mean of those around it, so that the blade keeps its area.
std::vector<ImageRow> thinned(const std::vector<ImageRow>& rows, int strips) {
    std::vector<ImageRow> kept;
    const auto last = static_cast<int>(rows.size()) - 1;
    for (int i = 0; i <= strips; ++i) {
        const int middle = last * i / strips;
        const int from = std::max(middle - last / (2 * strips), 0);
        const int to = std::min(middle + last / (2 * strips), last);
        const auto count = static_cast<float>(to - from + 1);
        ImageRow& mean = kept.emplace_back(ImageRow{rows[middle].v, 0, 0});
        for (int row = from; row <= to; ++row) {
            mean.left += rows[row].left / count;
            mean.right += rows[row].right / count;
            mean.color += rows[row].color / count;
        }
    }
    return kept;
}

void addLeafLevel(OwnShape& shape, const Spray& spray, const std::vector<ImageRow>& rows) {
    OwnShape::Level& level = shape.levels.emplace_back();
    level.error = spray.leaves.front().size / static_cast<float>(4 * rows.size());
    for (const Spray::Leaf& leaf : spray.leaves) {
        for (const ImageRow& row : rows) {
            const auto here = static_cast<std::uint32_t>(shape.vertices.size());
            for (const float u : {row.left, row.right}) {
                const glm::vec3 point{(u - 0.5F) * spray.leafWidth, 1 - row.v, 0};
                shape.vertices.push_back({leaf.origin + leaf.rotation * point * leaf.size,
                                          leaf.rotation * glm::vec3{0, 0, 1},
                                          {u, row.v},
                                          colorBytes(row.color)});
            }
            if (&row != &rows.front()) {
                level.triangles.insert(level.triangles.end(), {here, here + 1, here - 1, here, here - 1, here - 2});
            }
        }
    }
}

} // namespace

std::optional<OwnShape> leafOfImage(const Material& material) {
    const ImageSummary summary = summaryOf(*material.leafImage, /*opaque=*/false);
    if (summary.rows.empty()) {
        return std::nullopt;
    }
    const Spray spray = sprayOf(leafLookOf(material));
    OwnShape shape{.colored = !summary.grey, .meanColor = summary.meanColor};
    for (const int strips : bladeStrips) {
        addLeafLevel(shape, spray, thinned(summary.rows, strips));
    }
    return shape;
}

void applyBarkImage(SurfaceMesh& wood, const Image& image) {
    const ImageSummary summary = summaryOf(image, /*opaque=*/true);
    for (SurfaceVertex& vertex : wood.vertices) {
        vertex.uv.y *= static_cast<float>(image.width) / static_cast<float>(image.height);
        vertex.color = summary.grey ? vertex.color : colorBytes(summary.meanColor);
    }
}

} // namespace linden
