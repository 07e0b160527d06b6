#include "formats/export/asset/asset_materials.hpp"

#include "scene/maps/bark_maps.hpp"

namespace linden {
namespace {

constexpr int barkSide = 512;
constexpr SurfaceMaterial billboardMaterial{"billboard", 1};
constexpr SurfaceMaterial groundMaterial{"ground", 1};

} // namespace

std::size_t AssetMaterials::add(const SurfaceMaterial& kind) {
    const int count = ++nameCounts_[kind.name];
    asset_.materials.push_back(
        {count > 1 ? fmt::format("{}_{}", kind.name, count) : std::string(kind.name), kind.roughness, kind.twoSided});
    return asset_.materials.size() - 1;
}

std::size_t AssetMaterials::shared(const SurfaceMaterial& kind) {
    const auto [entry, isNew] = shared_.try_emplace(kind.name);
    return entry->second = isNew ? add(kind) : entry->second;
}

int AssetMaterials::addTexture(std::size_t material, std::string_view role, Image image, bool repeats) {
    asset_.textures.push_back({fmt::format("{}_{}", asset_.materials[material].name, role), std::move(image), repeats});
    return static_cast<int>(asset_.textures.size()) - 1;
}

std::size_t AssetMaterials::ofTubes(const Material& material) {
    if (material.tubes != TubeStyle::Wood) {
        return shared(surfaceMaterials[PipeMaterial]);
    }
    const auto found = std::ranges::find_if(barks_, [&](const auto& known) {
        return barkLookOf(*known.second) == barkLookOf(material) && known.second->colors == material.colors;
    });
    return found != barks_.end() ? found->first
                                 : barks_.emplace(add(surfaceMaterials[WoodMaterial]), &material).first->first;
}

std::size_t AssetMaterials::ofShape(const ShapeSurface& surface) {
    const SurfaceMaterial& kind = surfaceMaterials.at(surface.closed ? FruitMaterial : FoliageMaterial);
    if (surface.texture == nullptr) {
        return shared(kind);
    }
    const auto [entry, isNew] = imageMaterials_.try_emplace({surface.texture, surface.closed});
    if (isNew) {
        entry->second = add(kind);
        AssetMaterial& material = asset_.materials[entry->second];
        Image image = *surface.texture;
        for (std::size_t alpha = 3; alpha < image.rgba.size(); alpha += 4) {
            // The renderer tests it against a half.
            image.rgba[alpha] = image.rgba[alpha] < 128 ? 0 : 255;
            material.cutoff = image.rgba[alpha] == 0 ? 0.5F : material.cutoff;
        }
        bleedColors(image);
        material.colorMap = addTexture(entry->second, "color", std::move(image), true);
    }
    return entry->second;
}

std::size_t AssetMaterials::ofCards() {
    return shared(surfaceMaterials[FoliageMaterial]);
}

std::size_t AssetMaterials::ofBillboards() {
    return shared(billboardMaterial);
}

std::size_t AssetMaterials::ofGround(Image colors) {
    const std::size_t index = add(groundMaterial);
    asset_.materials[index].colorMap = addTexture(index, "color", std::move(colors), false);
    return index;
}

std::vector<SurfaceMesh*> AssetMaterials::meshesOf(std::size_t material) const {
    std::vector<SurfaceMesh*> meshes;
    for (AssetModel& model : asset_.models) {
        for (AssetLevel& level : model.levels) {
            for (AssetPart& part : level) {
                if (part.material == material) {
                    meshes.push_back(&part.mesh);
                }
            }
        }
    }
    return meshes;
}

void AssetMaterials::bakeBark(std::size_t index, const Material& material) {
    const std::vector<SurfaceMesh*> meshes = meshesOf(index);
    if (meshes.empty()) {
        return;
    }
    glm::u8vec3 lightest{1};
    for (const SurfaceMesh* mesh : meshes) {
        for (const SurfaceVertex& vertex : mesh->vertices) {
            lightest = glm::max(lightest, vertex.color);
        }
    }
    for (SurfaceMesh* mesh : meshes) {
        for (SurfaceVertex& vertex : mesh->vertices) {
            vertex.color = colorOver(vertex.color, lightest);
        }
    }
    const std::shared_ptr<const SurfaceMaps> maps = barkMaps(barkLookOf(material), barkSide);
    const glm::vec3 gain = glm::vec3(lightest) / (255.0F * 255.0F * maps->neutral);
    Image color = maps->color;
    Image normal = maps->relief;
    Image roughness = maps->relief;
    for (std::size_t at = 0; at < color.rgba.size(); at += 4) {
        const glm::u8vec3 bytes = colorBytes(glm::vec3(color.rgba[at], color.rgba[at + 1], color.rgba[at + 2]) * gain);
        std::ranges::copy(std::array<std::uint8_t, 4>{bytes.r, bytes.g, bytes.b, 255}, &color.rgba[at]);
        std::ranges::copy(normalTexel(glm::vec2(normal.rgba[at], normal.rgba[at + 1]) / 127.5F - 1.0F, 32),
                          &normal.rgba[at]);
        // Furrows are duller than ridges.
        const auto dull = static_cast<std::uint8_t>(
            std::min(roughness.rgba[at + 3] + (255 - roughness.rgba[at + 2]) / 64 * 8, 255) | 7);
        std::ranges::copy(std::array<std::uint8_t, 4>{dull, dull, dull, 255}, &roughness.rgba[at]);
    }
    asset_.materials[index].colorMap = addTexture(index, "color", std::move(color), true);
    asset_.materials[index].normalMap = addTexture(index, "normal", std::move(normal), true);
    asset_.materials[index].roughnessMap = addTexture(index, "roughness", std::move(roughness), true);
}

void AssetMaterials::bakeTextures(const ExportJob& job) {
    for (const auto& [index, material] : barks_) {
        job.checkStop();
        bakeBark(index, *material);
    }
    if (!atlas.hasPictures()) {
        return;
    }
    const std::array users{ofCards(), ofBillboards()};
    std::vector<SurfaceMesh*> meshes = meshesOf(users[0]);
    std::ranges::copy(meshesOf(users[1]), std::back_inserter(meshes));
    AtlasImages images = atlas.bake(meshes, job);
    const int colorMap = addTexture(users[0], "color", std::move(images.color), false);
    const int normalMap = addTexture(users[0], "normal", std::move(images.normal), false);
    for (const std::size_t index : users) {
        AssetMaterial& material = asset_.materials[index];
        // A billboard's planes are seen through one another, so each is thinner than the crown.
        material.cutoff = index == users[0] ? alphaCutoff : 0.5F;
        // With normals that are not those of the cards, any gloss would lie on the crown as a grey film.
        material.roughness = 1;
        material.colorMap = colorMap;
        material.normalMap = normalMap;
    }
}

} // namespace linden
