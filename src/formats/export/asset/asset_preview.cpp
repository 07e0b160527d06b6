#include "formats/export/asset/asset_preview.hpp"

#include "formats/export/asset/asset.hpp"
#include "formats/export/asset/canvas.hpp"

namespace linden {
namespace {

/// More would take longer to draw than to export.
constexpr double maxPreviewTriangles = 2e7;

/// One level of an asset in an orthographic view, whose space has the scene's size as its unit.
class AssetView {
public:
    AssetView(const Asset& asset, std::size_t level, const Scene& scene, const glm::dmat3& worldFromView,
              const ExportJob& job)
        : asset_(asset), level_(level), job_(job), viewFromWorld_(glm::transpose(worldFromView)),
          middle_(middleOf(scene.extent)), unit_(std::max(longestSide(scene.extent), scene.specimenSize)) {}

    /// Around it, with the proportions of a picture.
    [[nodiscard]] Rectangle frame(glm::vec2 proportions) const {
        Rectangle bounds;
        forEachPart([&](const AssetPart& /*part*/, const std::vector<CanvasVertex>& vertices) {
            for (const CanvasVertex& vertex : vertices) {
                bounds.include(vertex.position, 0.01F);
            }
        });
        const glm::vec2 fits = bounds.sides() / proportions;
        const glm::vec2 margin = (proportions * std::max(fits.x, fits.y) - bounds.sides()) / 2.0F;
        return {bounds.low - margin, bounds.high + margin};
    }

    void draw(Canvas& canvas) const {
        forEachPart([&](const AssetPart& part, const std::vector<CanvasVertex>& vertices) {
            const AssetMaterial& material = asset_.materials[part.material];
            const auto imageOf = [&](int map) { return map == noMap ? nullptr : &asset_.textures[map].image; };
            const CanvasPaint paint{.colorMap = imageOf(material.colorMap),
                                    .normalMap = imageOf(material.normalMap),
                                    .repeats = material.colorMap != noMap && asset_.textures[material.colorMap].repeats,
                                    .twoSided = material.twoSided,
                                    .cutoff = material.cutoff.value_or(0)};
            for (const glm::u32vec3& triangle : part.mesh.triangles) {
                canvas.draw({vertices[triangle.x], vertices[triangle.y], vertices[triangle.z]}, paint);
            }
        });
    }

private:
    void forEachPart(const std::function<void(const AssetPart&, const std::vector<CanvasVertex>&)>& visit) const {
        std::vector<CanvasVertex> vertices;
        for (const auto& [name, planting] : asset_.placements) {
            job_.checkStop();
            const glm::mat3 turn = viewFromWorld_ * planting.worldFromModel() / planting.scale;
            const glm::vec3 origin = viewFromWorld_ * (planting.position - middle_) / unit_;
            const auto scale = static_cast<float>(planting.scale / unit_);
            const std::vector<AssetLevel>& levels = asset_.models[planting.specimen].levels;
            for (const AssetPart& part : levels[std::min(level_, levels.size() - 1)]) {
                vertices.clear();
                for (const SurfaceVertex& vertex : part.mesh.vertices) {
                    vertices.push_back(
                        {origin + turn * (vertex.position * scale), turn * vertex.normal, vertex.uv,
                         glm::vec3(vertex.color) / 255.0F * (asset_.textured ? planting.tint : glm::vec3{1})});
                }
                visit(part, vertices);
            }
        }
    }

    const Asset& asset_;
    std::size_t level_;
    const ExportJob& job_;
    glm::dmat3 viewFromWorld_;
    glm::dvec3 middle_;
    double unit_;
};

/// Lights the canvas from the upper left, and puts it into the image from the column `left` on.
void lightPreview(const Canvas& canvas, glm::ivec2 size, int left, Image& image) {
    constexpr int across = Canvas::samplesAcross;
    const glm::vec3 towardLight = glm::normalize(glm::vec3{-0.5F, 0.7F, 0.5F});
    for (int y = 0; y < size.y; ++y) {
        for (int x = 0; x < size.x; ++x) {
            glm::vec4 sum{0};
            for (int index = 0; index < across * across; ++index) {
                if (const Canvas::Sample& sample = canvas.at(across * x + index % across, across * y + index / across);
                    sample.covered()) {
                    sum += glm::vec4(sample.color * (0.85F + 0.35F * glm::dot(sample.normal, towardLight)), 1);
                }
            }
            const glm::u8vec3 color = colorBytes(glm::vec3(sum) / std::max(sum.w, 1.0F));
            std::ranges::copy(
                std::array{color.r, color.g, color.b, static_cast<std::uint8_t>(255 * sum.w / (across * across))},
                &image.rgba[4 * (static_cast<std::size_t>(y) * image.width + left + x)]);
        }
    }
}

} // namespace

ExportPreview previewExport(const ExportRequest& request, glm::ivec2 size) {
    const Scene& scene = *request.scene;
    ExportJob job(request);
    const bool textured = request.format->kind == ExportKind::Asset && request.options.textures;
    const Asset asset = textured ? texturedAsset(job, {}, 1) : plainAsset(job, {}, 1);
    const std::vector<MeshSize> sizes = asset.sizeByLevel();
    ExportPreview preview{{size.x, size.y, std::vector<std::uint8_t>(std::size_t{4} * size.x * size.y)},
                          asset.contents()};
    if (sizes.front().triangles > maxPreviewTriangles) {
        preview.contents += ", too many to preview";
        return preview;
    }
    const int shown = asset.placements.size() > 1 ? 1 : static_cast<int>(sizes.size());
    Camera camera = request.view ? request.view->camera : Camera{};
    // From its own level, a forest would be a line.
    camera.pitch = asset.placements.size() > 1 ? std::max(camera.pitch, 25.0) : camera.pitch;
    const glm::ivec2 each{size.x / shown, size.y};
    const Rectangle frame = AssetView(asset, 0, scene, camera.worldFromView(), job).frame(each);
    for (int level = 0; level < shown; ++level) {
        Canvas canvas(each, frame);
        AssetView(asset, level, scene, camera.worldFromView(), job).draw(canvas);
        lightPreview(canvas, each, level * each.x, preview.image);
    }
    return preview;
}

} // namespace linden
