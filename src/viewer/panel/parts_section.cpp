#include "viewer/panel/sections.hpp"

#include "grammar/edit.hpp"
#include "grammar/setting_table.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace linden {
namespace {

struct FileRowResult {
    bool browse = false;
    /// Empty for no file.
    std::optional<std::string> name;
};

/// The file's name in a field, and buttons to pick another and to do without.
FileRowResult fileRow(std::string_view label, std::string_view help, const std::string& file) {
    const Row row(label, help);
    FileRowResult result{.name = row.field(file, "built in", iconRoom(file.empty() ? 1 : 2))};
    ImGui::SameLine();
    result.browse = iconButton(Icon::Folder, fmt::format("Choose a file for {}", label));
    if (!file.empty()) {
        ImGui::SameLine();
        if (iconButton(Icon::Close, fmt::format("Use no file for {}", label)) || row.resetAsked()) {
            result.name = "";
        }
    }
    if (result.name && result.name->find_first_not_of(' ') == std::string::npos) {
        result.name = "";
    }
    return result;
}

} // namespace

std::span<const ImageUse> imageUses() {
    static const std::vector<ImageUse> uses{
        {{"leaf image", "Leaf image", "A PNG with transparency, stalk at the bottom"}, "Leaf"},
        {{"bark image", "Bark image", "A PNG that tiles, to wrap the wood in"}, "Bark"},
        {{"terrain", "Height map", "A grey PNG, where white is high"}, "Terrain"}};

    return uses;
}

std::vector<std::string> shapesOf(const Grammar& grammar) {
    std::vector<std::string> names;
    for (const ShapeSpec& shape : shapeTable()) {
        if (std::ranges::count(grammar.symbols, std::string("~").append(shape.name)) > 0) {
            names.emplace_back(shape.name);
        }
    }
    for (const ShapeDefinition& shape : grammar.shapes) {
        if (std::ranges::count(names, shape.name) == 0) {
            names.push_back(shape.name);
        }
    }
    return names;
}

std::optional<PartChoice> showPartsSection(const SettingEditor& editor) {
    std::optional<PartChoice> choice;
    Document& document = editor.document;
    for (const auto& [setting, answer] : imageUses()) {
        const std::string_view value = editor.grammar.settings.text(setting.key);
        const FileRowResult row = fileRow(setting.label, setting.help,
                                          std::string(isFileName(*findSetting(setting.key), value) ? value : ""));
        if (row.browse) {
            choice = {.imageKey = setting.key};
        } else if (row.name) {
            row.name->empty() ? document.unset(setting.key) : document.set(setting.key, *row.name);
        }
    }
    for (const std::string& name : shapesOf(editor.grammar)) {
        const auto own = std::ranges::find(editor.grammar.shapes, name, &ShapeDefinition::name);
        const FileRowResult row = fileRow('~' + name, "An OBJ or GLB file to draw for this shape",
                                          own != editor.grammar.shapes.end() ? own->file : "");
        if (row.browse) {
            choice = {.shape = name};
        } else if (row.name) {
            document.edit(row.name->empty() ? withoutShape(document.text(), name)
                                            : withShape(document.text(), name, *row.name));
        }
    }
    if (button("Add a shape…", Emphasis::Plain, columnWidth(1))) {
        choice.emplace();
    }
    paragraph("Or drop a PNG, OBJ or GLB file on the window.", theme::faint, Font::Small);
    return choice;
}

} // namespace linden
