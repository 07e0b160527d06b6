#include "formats/model_file.hpp"

#include "base/files.hpp"
#include "formats/jpeg.hpp"
#include "grammar/decode.hpp"
#include "grammar/diagnostic.hpp"
#include "scene/presets.hpp"

#include <utility>

namespace linden {
namespace {

ModelFile decodeScreenshot(std::string_view bytes) {
    try {
        EmbeddedFiles files;
        const StoredScene stored = fromPngText((isJpeg(bytes) ? readJpegText : readPngText)(bytes, &files));
        return {.text = decodeText(stored.text),
                .plainText = false,
                .picture = stored.picture,
                .embedded = std::move(files)};
    } catch (const std::runtime_error& error) {
        throw ModelError({}, error.what());
    }
}

} // namespace

ModelFile decodeModelFile(std::string_view bytes, std::string_view name, std::optional<Dialect> dialect) {
    if (isPng(bytes) || isJpeg(bytes)) {
        return decodeScreenshot(bytes);
    }
    std::string text = decodeAnyModel(bytes);
    if (std::optional<Collection> collection = readCollection(text, name, dialect)) {
        return {.plainText = false, .collection = std::make_shared<const Collection>(std::move(*collection))};
    }
    return {.text = std::move(text)};
}

FileAccess accessOf(const ModelFile& file, const std::string& path) {
    FileAccess access = path.empty() ? FileAccess{} : accessFromFile(path);
    access.embedded = file.embedded;
    access.embeddedIn = path.empty() || file.embedded.empty() ? "" : std::filesystem::absolute(path).string();
    access.screenshot = file.picture.has_value();
    return access;
}

std::optional<MixFile> loadMixFile(const ModelFiles& files, std::string_view name) {
    if ((files.access().screenshot || files.access().folder.empty()) && findPreset(name) != nullptr) {
        return std::nullopt;
    }
    const auto other = files.readModel(name, maxFileBytes + 1);
    if (!other) {
        return std::nullopt;
    }
    ModelFile file = decodeModelFile(*other->bytes, std::filesystem::path(name).stem().string());
    if (!file.collection) {
        return MixFile{.text = std::move(file.text), .files = other->files.holding(file.embedded)};
    }
    Translation translation = file.collection->translate(file.collection->openingEntry());
    std::string text = std::exchange(translation.text, {});
    const auto traceBack = [translation = std::move(translation)](Location place) {
        return translation.traceBack({.location = place}).location;
    };
    return MixFile{std::move(text), traceBack, other->files};
}

std::vector<std::string> modelFileExtensions() {
    return {".lsys", ".png", ".jpg", ".jpeg", ".l",   ".ls",  ".txt", ".json",
            ".yaml", ".ini", ".js",  ".py",   ".lua", ".tex", ".lpy"};
}

} // namespace linden
