#include "viewer/document/user_data.hpp"

#include "base/files.hpp"
#include "render/still.hpp"

#include <nlohmann/json.hpp>

namespace linden {
namespace {

using Json = nlohmann::json;

constexpr std::size_t maxRecentFiles = 10;

Json parseObject(const std::string& bytes) {
    // Copying or printing deeply nested JSON would overflow the stack.
    const auto shallow = [](int depth, Json::parse_event_t, Json&) { return depth < 16; };
    Json json = Json::parse(bytes, shallow, false);
    return json.is_object() ? std::move(json) : Json::object();
}

Json readObject(const std::filesystem::path& file) {
    try {
        return parseObject(readFile(file, std::size_t{1} << 20U));
    } catch (const FileError&) {
        return Json::object();
    }
}

/// A path need not be UTF-8.
std::string print(const Json& json) {
    return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

template <class Number>
void readNumber(const Json& json, Number& value, double low, double high) {
    if (json.is_number() && json.get<double>() >= low && json.get<double>() <= high) {
        value = static_cast<Number>(json.get<double>());
    }
}

void readFlag(const Json& json, bool& value) {
    value = json.is_boolean() ? json.get<bool>() : value;
}

} // namespace

void Preferences::noteRecent(const std::filesystem::path& file) {
    lastModel = file.string();
    std::erase(recentFiles, file.string());
    recentFiles.insert(recentFiles.begin(), file.string());
    recentFiles.resize(std::min(recentFiles.size(), maxRecentFiles));
}

Preferences readPreferences(const std::filesystem::path& file) {
    Json json = readObject(file);
    Preferences preferences;
    readNumber(json["window_width"], preferences.windowSize.x, 480, 16384);
    readNumber(json["window_height"], preferences.windowSize.y, 320, 16384);
    readNumber(json["editor_width"], preferences.editorWidth, 200, 4000);
    readFlag(json["editor_open"], preferences.editorOpen);
    readNumber(json["interface_scale"], preferences.interfaceScale, 0.5, 3);
    readFlag(json["welcomed"], preferences.welcomed);
    readNumber(json["poster_width"], preferences.posterSize.x, 1, maxPictureSide);
    readNumber(json["poster_height"], preferences.posterSize.y, 1, maxPictureSide);
    readFlag(json["jpeg_pictures"], preferences.jpegPictures);
    preferences.lastModel = json["last_model"].is_string() ? json["last_model"].get<std::string>() : "";
    for (const Json& path : json["recent_files"]) {
        if (path.is_string() && preferences.recentFiles.size() < maxRecentFiles) {
            preferences.recentFiles.push_back(path.get<std::string>());
        }
    }
    return preferences;
}

void writePreferences(const std::filesystem::path& file, const Preferences& preferences) {
    Json json = readObject(file);
    json["window_width"] = preferences.windowSize.x;
    json["window_height"] = preferences.windowSize.y;
    json["editor_width"] = preferences.editorWidth;
    json["editor_open"] = preferences.editorOpen;
    json["interface_scale"] = preferences.interfaceScale;
    json["welcomed"] = preferences.welcomed;
    json["poster_width"] = preferences.posterSize.x;
    json["poster_height"] = preferences.posterSize.y;
    json["jpeg_pictures"] = preferences.jpegPictures;
    json["last_model"] = preferences.lastModel;
    json["recent_files"] = preferences.recentFiles;
    makeFolder(file.parent_path());
    writeFile(file, print(json));
}

std::string encodeUnsavedText(const UnsavedText& unsaved) {
    Json json{{"text", unsaved.text}, {"name", unsaved.name}};
    if (unsaved.file) {
        json["file"] = unsaved.file->string();
    }
    const FileAccess& files = unsaved.files;
    json["files"] = {{"folder", files.folder},
                     {"picked", files.picked},
                     {"screenshot", files.screenshot},
                     {"embedded_in", files.embeddedIn}};
    return print(json);
}

std::optional<UnsavedText> decodeUnsavedText(const std::string& bytes) {
    Json json = parseObject(bytes);
    if (!json["text"].is_string() || !json["name"].is_string()) {
        return std::nullopt;
    }
    UnsavedText unsaved{json["text"].get<std::string>(), json["name"].get<std::string>()};
    if (json["file"].is_string()) {
        unsaved.file = json["file"].get<std::string>();
    }
    if (Json& files = json["files"]; files.is_object()) {
        const auto text = [](const Json& value) { return value.is_string() ? value.get<std::string>() : ""; };
        unsaved.files = {.folder = text(files["folder"]),
                         .screenshot = files["screenshot"] == true,
                         .embeddedIn = text(files["embedded_in"])};
        for (const auto& [name, path] : files["picked"].items()) {
            unsaved.files.picked[name] = text(path);
        }
    }
    return unsaved;
}

} // namespace linden
