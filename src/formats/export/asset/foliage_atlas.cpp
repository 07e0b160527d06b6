#include "formats/export/asset/foliage_atlas.hpp"

#include "base/parallel.hpp"

#include <glm/gtc/color_space.hpp>

#include <numeric>

namespace linden {
namespace {

/// In texels, on each side of a patch.
constexpr int patchMargin = 3;
constexpr int maxAtlasSide = 2048;
constexpr float normalSteps = 8;
constexpr float leafTexels = 300 * 400;

struct PatchPlace {
    glm::ivec2 corner{0};
    glm::ivec2 size{0};
};

struct AtlasLayout {
    glm::ivec2 size{0};
    std::vector<PatchPlace> places;
};

/// Shelf packing, from the tallest down, with each patch's sides times `scale`.
std::optional<AtlasLayout> packPatches(const std::vector<AtlasPatch>& patches, glm::ivec2 size, float scale) {
    AtlasLayout layout{size};
    for (const AtlasPatch& patch : patches) {
        const glm::vec2 sides = patch.shown.sides();
        const float aspect = std::sqrt(std::clamp(sides.x / sides.y, 0.01F, 100.0F));
        const glm::ivec2 wanted = glm::vec2{aspect, 1 / aspect} * (std::sqrt(patch.texels) * scale);
        layout.places.push_back({.size = glm::clamp(wanted, glm::ivec2{4}, size - 2 * patchMargin)});
    }
    std::vector<std::size_t> order(patches.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater{}, [&](std::size_t index) { return layout.places[index].size.y; });
    // The next free corner of each shelf.
    std::vector<glm::ivec2> shelves;
    int bottom = 0;
    for (const std::size_t index : order) {
        const glm::ivec2 room = layout.places[index].size + 2 * patchMargin;
        auto shelf = std::ranges::find_if(shelves, [&](glm::ivec2 free) { return free.x + room.x <= size.x; });
        if (shelf == shelves.end()) {
            shelf = shelves.insert(shelf, {0, bottom});
            bottom += room.y;
        }
        layout.places[index].corner = *shelf + patchMargin;
        shelf->x += room.x;
    }
    return bottom <= size.y ? std::optional(layout) : std::nullopt;
}

/// In the smallest atlas that gives the patches about what they ask for.
AtlasLayout layOutAtlas(const std::vector<AtlasPatch>& patches) {
    glm::ivec2 size{256};
    while (size.y < maxAtlasSide && !packPatches(patches, size, 0.8F)) {
        (size.x > size.y ? size.y : size.x) *= 2;
    }
    for (float scale = 1.25F;; scale *= 0.97F) {
        if (std::optional<AtlasLayout> layout = packPatches(patches, size, scale)) {
            return *std::move(layout);
        }
        // Only thousands of patches get this far.
        size *= scale < 0.02F ? 2 : 1;
    }
}

/// Averages the canvas's samples into the atlas, with their mean colour brought to `color`.
void resolvePatch(const Canvas& canvas, const PatchPlace& place, glm::vec3 color, AtlasImages& images) {
    constexpr int across = Canvas::samplesAcross;
    struct Texel {
        glm::vec3 color{0};
        glm::vec3 normal{0};
        int samples = 0;
    };
    std::vector<Texel> texels(static_cast<std::size_t>(place.size.x) * place.size.y);
    glm::dvec4 total{1e-9};
    for (int y = 0; y < across * place.size.y; ++y) {
        for (int x = 0; x < across * place.size.x; ++x) {
            if (const Canvas::Sample& sample = canvas.at(x, y); sample.covered()) {
                Texel& texel = texels[y / across * place.size.x + x / across];
                texel = {texel.color + sample.color, texel.normal + sample.normal, texel.samples + 1};
                total += glm::dvec4(sample.color, 1);
            }
        }
    }
    // An alpha test passes all of a texel or none. Half of those that are half covered pass, which keeps the coverage.
    constexpr std::array<float, across * across + 1> alphas{0, 0.6F * alphaCutoff, alphaCutoff, 0.75F, 1};
    const glm::vec3 gain = color / glm::vec3(total / total.w);
    for (int y = 0; y < place.size.y; ++y) {
        for (int x = 0; x < place.size.x; ++x) {
            if (const Texel& texel = texels[y * place.size.x + x]; texel.samples > 0) {
                const std::size_t at =
                    4 * (static_cast<std::size_t>(place.corner.y + y) * images.color.width + place.corner.x + x);
                const glm::u8vec3 bytes = colorBytes(texel.color * gain / static_cast<float>(texel.samples));
                const float alpha =
                    alphas.at(texel.samples) + (texel.samples != 2 ? 0 : ((x + y) % 2 == 0 ? 0.02F : -0.02F));
                std::ranges::copy(std::array{bytes.r, bytes.g, bytes.b, static_cast<std::uint8_t>(255 * alpha)},
                                  &images.color.rgba[at]);
                std::ranges::copy(normalTexel(texel.normal / std::max(glm::length(texel.normal), 1e-6F), normalSteps),
                                  &images.normal.rgba[at]);
            }
        }
    }
}

void fillPatch(const PatchPlace& place, glm::u8vec3 color, Image& image) {
    for (int y = place.corner.y - patchMargin; y < place.corner.y + place.size.y + patchMargin; ++y) {
        for (int x = place.corner.x - patchMargin; x < place.corner.x + place.size.x + patchMargin; ++x) {
            std::ranges::copy(std::array<std::uint8_t, 4>{color.r, color.g, color.b, 255},
                              &image.rgba[4 * (static_cast<std::size_t>(y) * image.width + x)]);
        }
    }
}

} // namespace

std::uint16_t FoliageAtlas::add(AtlasPatch patch) {
    if (patches_.size() > UINT16_MAX) {
        throw std::runtime_error("there are too many different plants for one texture; lower `forest seeds` or --lods");
    }
    patches_.push_back(std::move(patch));
    return static_cast<std::uint16_t>(patches_.size() - 1);
}

std::uint16_t FoliageAtlas::patchOf(const std::optional<LeafPicture>& picture, const Material& material) {
    const auto found = std::ranges::find_if(
        known_, [&](const Known& known) { return known.picture == picture && *known.material == material; });
    if (found != known_.end()) {
        return found->patch;
    }
    AtlasPatch patch{{{0, 0}, {1, 1}}, 32 * 32};
    if (picture) {
        patch = {{{-picture->width() / 2, 0}, {picture->width() / 2, 1}}, leafTexels, [picture](Canvas& canvas) {
                     ShapePainter(canvas).draw(cardOf(*picture), glm::mat3{1}, glm::vec3{0}, glm::vec3{1});
                 }};
    }
    return known_.emplace_back(picture, &material, add(std::move(patch))).patch;
}

bool FoliageAtlas::hasPictures() const {
    return std::ranges::any_of(patches_, [](const AtlasPatch& patch) { return patch.paint != nullptr; });
}

AtlasImages FoliageAtlas::bake(const std::vector<SurfaceMesh*>& meshes, const ExportJob& job) const {
    const AtlasLayout layout = layOutAtlas(patches_);
    // A vertex's colour can only darken, so each patch is as light as the lightest that shows it.
    std::vector<glm::u8vec3> lightest(patches_.size(), glm::u8vec3{1});
    for (const SurfaceMesh* mesh : meshes) {
        for (const SurfaceVertex& vertex : mesh->vertices) {
            lightest[vertex.patch] = glm::max(lightest[vertex.patch], vertex.color);
        }
    }
    for (SurfaceMesh* mesh : meshes) {
        for (SurfaceVertex& vertex : mesh->vertices) {
            const PatchPlace& place = layout.places[vertex.patch];
            vertex.uv = (glm::vec2(place.corner) + glm::clamp(vertex.uv, 0.0F, 1.0F) * glm::vec2(place.size)) /
                        glm::vec2(layout.size);
            vertex.color = colorOver(vertex.color, lightest[vertex.patch]);
        }
    }

    const Image blank{layout.size.x, layout.size.y,
                      std::vector<std::uint8_t>(std::size_t{4} * layout.size.x * layout.size.y)};
    AtlasImages images{blank, blank};
    const std::array<std::uint8_t, 4> level = normalTexel({0, 0}, normalSteps);
    for (std::size_t at = 0; at < blank.rgba.size(); at += 4) {
        std::ranges::copy(level, &images.normal.rgba[at]);
    }
    parallelFor(patches_.size(), job.request.limits.threads, [&](std::size_t index) {
        job.checkStop();
        if (const AtlasPatch& patch = patches_[index]; patch.paint) {
            Canvas canvas(layout.places[index].size, patch.shown);
            patch.paint(canvas);
            resolvePatch(canvas, layout.places[index], glm::vec3(lightest[index]) / 255.0F, images);
        } else {
            fillPatch(layout.places[index], lightest[index], images.color);
        }
    });
    bleedColors(images.color);
    return images;
}

glm::u8vec3 colorOver(glm::u8vec3 color, glm::u8vec3 base) {
    static const auto ratios = [] {
        std::vector<std::uint8_t> table;
        const auto linear = [](int level) {
            return glm::convertSRGBToLinear(glm::vec3{static_cast<float>(level) / 255});
        };
        for (int under = 0; under < 256; ++under) {
            for (int over = 0; over < 256; ++over) {
                table.push_back(over < under ? colorBytes(glm::convertLinearToSRGB(linear(over) / linear(under))).r
                                             : 255);
            }
        }
        return table;
    }();
    return {ratios[256 * base.r + color.r], ratios[256 * base.g + color.g], ratios[256 * base.b + color.b]};
}

std::array<std::uint8_t, 4> normalTexel(glm::vec2 tilt, float steps) {
    tilt = glm::round(tilt * steps) / steps;
    const float rise = std::round(std::sqrt(std::max(1 - glm::dot(tilt, tilt), 0.0F)) * steps) / steps;
    const glm::u8vec3 bytes = colorBytes(0.5F + 0.5F * glm::vec3(tilt, rise));
    return {bytes.r, bytes.g, bytes.b, 255};
}

} // namespace linden
