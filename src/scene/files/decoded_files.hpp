#pragma once

#include "base/model_files.hpp"
#include "grammar/grammar.hpp"
#include "scene/files/image_file.hpp"

#include <map>
#include <memory>
#include <stop_token>
#include <string_view>
#include <typeindex>
#include <vector>

namespace linden {

/// Decodes the files that a model names. While a file's bytes stay the same it is decoded once, and its pointer stays
/// the same too, so that the renderer can keep what it made of it.
class DecodedFiles {
public:
    /// Of the file that a setting names; null if it is not given, or is one of the setting's choices. These throw
    /// ModelError at the setting.
    std::shared_ptr<const Image> image(const Settings& settings, std::string_view key, const ModelFiles& files);
    std::shared_ptr<const GreyImage> greyImage(const Settings& settings, std::string_view key, const ModelFiles& files);

    /// Gives each of the grammar's shapes its mesh, and returns warnings of what their files lack. Throws Cancelled,
    /// and ModelError at the shape's line.
    std::vector<Diagnostic> loadShapes(Grammar& grammar, const ModelFiles& files, const std::stop_token& stop);

    /// Forgets what nobody has asked for since the last call.
    void dropUnused();

private:
    template <class Decoded>
    std::shared_ptr<const Decoded> ofSetting(const Settings& settings, std::string_view key, const ModelFiles& files,
                                             Decoded (*decode)(std::string_view));

    struct ShapeEntry {
        SharedBytes bytes;
        /// The materials and textures that it asked for; null for one that could not be read.
        std::map<std::string, SharedBytes> companions;
        std::shared_ptr<const OwnShape> shape;
        std::vector<std::string> warnings;
        bool used = true;
    };
    const ShapeEntry& shapeIn(const std::string& file, const ModelFiles& files, const std::stop_token& stop);

    struct Entry {
        SharedBytes bytes;
        std::type_index type;
        std::shared_ptr<const void> decoded;
        bool used = true;
    };
    std::vector<Entry> entries_;
    std::vector<ShapeEntry> shapes_;
};

} // namespace linden
