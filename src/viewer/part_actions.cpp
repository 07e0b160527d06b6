#include "viewer/part_actions.hpp"

#include "base/ascii.hpp"
#include "formats/scene_notes.hpp"
#include "grammar/decode.hpp"
#include "grammar/edit.hpp"
#include "grammar/kinds.hpp"
#include "grammar/read_shapes.hpp"
#include "viewer/file_actions.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace linden {
namespace {

/// From the letters of the file's name, and not yet in use.
std::string newShapeName(const std::filesystem::path& path, const Grammar& grammar) {
    constexpr std::size_t longest = 12;
    std::string stem = lowerCase(path.stem().string());
    std::erase_if(stem, [](char c) { return c < 'a' || c > 'z'; });
    stem = stem.size() < 3 ? "part" : stem.substr(0, longest);
    std::string name = stem;
    for (int number = 2;
         !canNameShape(name) || findShape(name) || std::ranges::count(grammar.shapes, name, &ShapeDefinition::name) > 0;
         ++number) {
        name = stem + std::to_string(number);
    }
    return name;
}

void usePart(ViewerState& state, const PartChoice& part, const std::filesystem::path& path) {
    Document& document = state.document;
    const std::string file = document.origin()->files.pick(path);
    if (!part.imageKey.empty()) {
        document.set(part.imageKey, file);
    } else if (!part.shape.empty()) {
        document.edit(withShape(document.text(), part.shape, file));
    } else {
        const std::string name = newShapeName(path, state.generator.grammar());
        document.edit(withShape(document.text(), name, file));
        state.messages.notify(fmt::format("Put ~{}(1) in a rule to place it", name));
        state.layout.editorOpen = true;
    }
    // The text may have named the file already, and lacked only the leave to read it.
    state.generator.rebuild();
}

bool isImageWithoutScene(const std::filesystem::path& path) {
    try {
        const std::string bytes = std::filesystem::is_regular_file(path) ? readFile(path, maxFileBytes) : "";
        return isPng(bytes) && !holdsScene(readPngText(bytes));
    } catch (const std::runtime_error&) {
        // Opening it will say what is wrong.
        return false;
    }
}

} // namespace

void choosePart(ViewerState& state, const PartChoice& part) {
    const bool image = !part.imageKey.empty();
    state.chooser.ask(
        {.title = image ? "Choose an image" : "Choose a shape",
         .folder = workingFolder(state),
         .extensions = image ? std::vector<std::string>{".png"} : std::vector<std::string>{".obj", ".glb"}},
        [&state, part](const std::filesystem::path& path) { usePart(state, part, path); });
}

void takeDroppedFile(ViewerState& state, const std::filesystem::path& path) {
    const Grammar& grammar = state.generator.grammar();
    const std::string name = path.filename().string();
    const std::string extension = lowerCase(path.extension().string());
    const bool mesh = extension == ".obj" || extension == ".glb";
    if (!mesh && !isImageWithoutScene(path)) {
        openFile(state, path);
        return;
    }
    if (!isLSystem(grammar)) {
        state.messages.notifyError(
            fmt::format("'{}' holds no scene, and {} takes no images or shapes", name, kindOf(grammar).noun));
        return;
    }
    Question question{fmt::format("What is {} for?", name),
                      mesh ? "It can take the place of a shape that the rules draw, or be a new one."
                           : "It holds no scene to open, but this model can use it as an image."};
    const auto offer = [&](std::string label, const PartChoice& part) {
        question.answers.push_back({std::move(label), [&state, part, path] { usePart(state, part, path); }});
    };
    if (mesh) {
        // The panel lists the rest.
        constexpr std::size_t mostOffered = 2;
        for (const std::string& shape : shapesOf(grammar)) {
            if (question.answers.size() < mostOffered) {
                offer('~' + shape, {.shape = shape});
            }
        }
        offer("A new shape", {});
    } else {
        for (const ImageUse& use : imageUses()) {
            offer(std::string(use.answer), {.imageKey = use.setting.key});
        }
    }
    question.answers.push_back({"Cancel"});
    state.messages.questions.push_back(std::move(question));
}

} // namespace linden
