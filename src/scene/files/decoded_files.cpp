#include "scene/files/decoded_files.hpp"

#include "grammar/setting_table.hpp"
#include "scene/files/shape_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numbers>
#include <set>
#include <utility>

namespace linden {
namespace {

constexpr std::size_t maxOwnShapeBytes = std::size_t{512} << 20U;

std::size_t bytesOf(const OwnShape& shape) {
    std::size_t bytes = shape.vertices.size() * sizeof(OwnVertex);
    for (const OwnShape::Level& level : shape.levels) {
        bytes += level.triangles.size() * sizeof(std::uint32_t);
    }
    for (const auto& texture : shape.textures) {
        bytes += texture->rgba.size();
    }
    return bytes;
}

} // namespace

template <class Decoded>
std::shared_ptr<const Decoded> DecodedFiles::ofSetting(const Settings& settings, std::string_view key,
                                                       const ModelFiles& files, Decoded (*decode)(std::string_view)) {
    const Setting* setting = settings.find(key);
    if (setting == nullptr || !isFileName(*findSetting(key), setting->text)) {
        return nullptr;
    }
    try {
        const SharedBytes bytes = files.read(setting->text, maxImageFileBytes);
        auto entry = std::ranges::find_if(
            entries_, [&](const Entry& kept) { return kept.type == typeid(Decoded) && *kept.bytes == *bytes; });
        if (entry == entries_.end()) {
            entry = entries_.insert(entry, {bytes, typeid(Decoded), std::make_shared<Decoded>(decode(*bytes))});
        }
        entry->used = true;
        return std::static_pointer_cast<const Decoded>(entry->decoded);
    } catch (const FileFault& fault) {
        throw ModelError(setting->location, fmt::format("the {} '{}' {}", key, setting->text, fault.what()));
    }
}

std::shared_ptr<const Image> DecodedFiles::image(const Settings& settings, std::string_view key,
                                                 const ModelFiles& files) {
    return ofSetting(settings, key, files, decodeImageFile);
}

std::shared_ptr<const GreyImage> DecodedFiles::greyImage(const Settings& settings, std::string_view key,
                                                         const ModelFiles& files) {
    return ofSetting(settings, key, files, decodeGreyImageFile);
}

const DecodedFiles::ShapeEntry& DecodedFiles::shapeIn(const std::string& file, const ModelFiles& files,
                                                      const std::stop_token& stop) {
    const SharedBytes bytes = files.read(file, maxShapeFileBytes);
    const auto unchanged = [&](const auto& companion) {
        try {
            const SharedBytes now = files.readBeside(file, companion.first, maxShapeFileBytes);
            return companion.second && *companion.second == *now;
        } catch (const FileFault&) {
            return !companion.second;
        }
    };
    for (ShapeEntry& kept : shapes_) {
        if (*kept.bytes == *bytes && std::ranges::all_of(kept.companions, unchanged)) {
            kept.used = true;
            return kept;
        }
    }
    ShapeEntry entry{bytes};
    LooseShape loose = readShapeFile(file, *bytes, [&](const std::string& name) {
        SharedBytes& companion = entry.companions[name];
        companion = files.readBeside(file, name, maxShapeFileBytes);
        return companion;
    });
    entry.warnings = std::move(loose.warnings);
    entry.shape = std::make_shared<const OwnShape>(finishShape(std::move(loose), stop));
    return shapes_.emplace_back(std::move(entry));
}

std::vector<Diagnostic> DecodedFiles::loadShapes(Grammar& grammar, const ModelFiles& files,
                                                 const std::stop_token& stop) {
    std::vector<Diagnostic> warnings;
    std::set<const OwnShape*> counted;
    std::size_t bytes = 0;
    for (ShapeDefinition& definition : grammar.shapes) {
        const auto about = [&](std::string_view rest) {
            return fmt::format("the shape's file '{}' {}", definition.file, rest);
        };
        try {
            const ShapeEntry& entry = shapeIn(definition.file, files, stop);
            const OwnShape& shape = *entry.shape;
            bytes += counted.insert(&shape).second ? bytesOf(shape) : 0;
            if (bytes > maxOwnShapeBytes) {
                throw FileFault(fmt::format(
                    "brings the model's shapes to more than {} MiB; simplify them, or scale their textures down",
                    maxOwnShapeBytes >> 20U));
            }
            definition.mesh = entry.shape;
            const glm::vec3 middle = shape.centre / shape.longestSide;
            definition.middle = {middle.x, middle.y, middle.z};
            definition.shadeRadius = std::sqrt(shape.shownArea / std::numbers::pi) / shape.longestSide;
            for (const std::string& warning : entry.warnings) {
                warnings.push_back({Severity::Warning, definition.location, about(warning)});
            }
        } catch (const FileFault& fault) {
            throw ModelError(definition.location, about(fault.what()));
        }
    }
    return warnings;
}

void DecodedFiles::dropUnused() {
    const auto drop = [](auto& entries) {
        std::erase_if(entries, [](const auto& entry) { return !entry.used; });
        for (auto& entry : entries) {
            entry.used = false;
        }
    };
    drop(entries_);
    drop(shapes_);
}

} // namespace linden
