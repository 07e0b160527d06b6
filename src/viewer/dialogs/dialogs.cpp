#include "viewer/dialogs/dialogs.hpp"

#include "base/ascii.hpp"
#include "viewer/ui/widgets.hpp"

#include <GLFW/glfw3.h>
#include <fmt/core.h>
#include <imgui_internal.h>

#include <algorithm>
#include <utility>

namespace linden {
namespace {

namespace fs = std::filesystem;

bool hasExtension(const fs::path& path, const std::vector<std::string>& extensions) {
    return std::ranges::any_of(extensions, [&](const std::string& extension) {
        return lowerCase(path.extension().string()) == lowerCase(extension);
    });
}

} // namespace

std::optional<std::size_t> answerButtons(const std::vector<std::string_view>& labels) {
    float width = -ImGui::GetStyle().ItemSpacing.x;
    for (const std::string_view label : labels) {
        width += buttonWidth(label) + ImGui::GetStyle().ItemSpacing.x;
    }
    gap(8);
    ImGui::SetCursorPosX(ImGui::GetContentRegionMax().x - width);
    std::optional<std::size_t> chosen;
    for (std::size_t i = labels.size(); i-- > 0;) {
        if (button(labels[i], i == 0 ? Emphasis::Primary : Emphasis::Plain)) {
            chosen = i;
        }
        ImGui::SameLine();
    }
    Gui& gui = Gui::current();
    if (gui.pressed(GLFW_KEY_ENTER) || gui.pressed(GLFW_KEY_ESCAPE)) {
        chosen = gui.pressed(GLFW_KEY_ENTER) ? 0 : labels.size() - 1;
        gui.consumeEvent();
    }
    return chosen;
}

Modal::Modal(const char* name, float width) {
    if (!ImGui::IsPopupOpen(name)) {
        ImGui::OpenPopup(name);
    }
    ImGui::GetCurrentContext()->DimBgRatio = 1; // Fading in would take frames that an idle window does not draw.
    const glm::vec2 window = ImGui::GetIO().DisplaySize;
    ImGui::SetNextWindowPos(window / 2.0F, ImGuiCond_Always, {0.5F, 0.5F});
    ImGui::SetNextWindowSize({std::min(width, window.x), 0});
    ImGui::SetNextWindowSizeConstraints({0, 0}, window);
    StyleScope style;
    style.set(ImGuiStyleVar_WindowPadding, window.y < px(400) ? px(12, 10) : px(22, 20))
        .set(ImGuiStyleVar_WindowRounding, px(10));
    shown_ = ImGui::BeginPopupModal(name, nullptr,
                                    ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoResize | ImGuiWindowFlags_NoMove);
}

Modal::~Modal() {
    if (shown_) {
        ImGui::EndPopup();
    }
}

void showQuestion(Messages& messages) {
    const Modal modal("question", px(440));
    if (!modal) {
        return;
    }
    const Question question = messages.questions.front();
    paragraph(question.title, theme::text, Font::Strong);
    paragraph(question.body, theme::label);
    std::vector<std::string_view> labels(question.answers.size());
    std::ranges::transform(question.answers, labels.begin(), &Answer::label);
    if (const auto chosen = answerButtons(labels)) {
        ImGui::CloseCurrentPopup();
        messages.questions.pop_front();
        if (const auto& act = question.answers[*chosen].act) {
            act();
        }
    }
}

void FileBrowser::enter(const fs::path& folder, const FileRequest& request) {
    folder_ = (folder / "").lexically_normal().parent_path();
    entries_.clear();
    std::error_code failure;
    for (fs::directory_iterator entry(folder_, failure), end; !failure && entry != end; entry.increment(failure)) {
        std::error_code ignored;
        const bool isFile = !entry->is_directory(ignored);
        std::string name = entry->path().filename().string();
        if (!name.starts_with('.') && (!isFile || hasExtension(entry->path(), request.extensions))) {
            entries_.push_back({isFile, std::move(name)});
        }
    }
    std::ranges::sort(entries_);
    problem_ = failure ? "Cannot read this folder: " + failure.message() : "";
    focusName_ = true;
}

bool FileBrowser::showEntries(const FileRequest& request) {
    StyleScope style;
    style.color(ImGuiCol_ChildBg, theme::background).set(ImGuiStyleVar_ChildRounding, px(6));
    const float height = std::clamp(
        ImGui::GetIO().DisplaySize.y - px(ImGui::GetIO().DisplaySize.y < px(400) ? 180 : 230), px(40), px(290));
    const ScrollRegion region(fmt::format("entries {}", std::hash<std::string>{}(folder_.string())).c_str(), height,
                              px(4, 4));
    StyleScope tight;
    tight.set(ImGuiStyleVar_ItemSpacing, px(0, 0));
    std::optional<Entry> clicked;
    ImGuiListClipper clipper;
    for (clipper.Begin(static_cast<int>(entries_.size()), px(28)); clipper.Step();) {
        for (int i = clipper.DisplayStart; i < clipper.DisplayEnd; ++i) {
            const Entry& entry = entries_[i];
            listEntry(entry.name, entry.name == name_, columnWidth(1), entry.isFile ? Icon::File : Icon::Folder);
            clicked = ImGui::IsItemClicked() ? entry : clicked;
        }
    }
    const bool twice = ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left);
    if (clicked && clicked->isFile) {
        return std::exchange(name_, clicked->name) == clicked->name && twice;
    }
    if (clicked && !twice) {
        enter(folder_ / clicked->name, request);
    }
    return false;
}

std::optional<fs::path> FileBrowser::resolve(const FileRequest& request, const fs::path& home) {
    const bool fromHome = name_ == "~" || name_.starts_with("~/");
    fs::path path = (fromHome ? home / fs::path(name_.substr(1)).relative_path() : folder_ / name_).lexically_normal();
    std::error_code ignored;
    focusName_ = true;
    if (fs::is_directory(path, ignored)) {
        enter(path, request);
        name_ = request.name;
    } else if (!fs::exists(request.saving ? path.parent_path() : path, ignored)) {
        problem_ = request.saving ? "There is no such folder." : "There is no such file.";
    } else {
        return path;
    }
    return std::nullopt;
}

void FileBrowser::show(FileChooser& chooser, const fs::path& home) {
    const FileRequest request = *chooser.browserRequest();
    if (!std::exchange(open_, true)) {
        enter(request.folder, request);
        name_ = request.name;
    }
    const Modal modal("files", px(560));
    if (!modal) {
        return;
    }
    paragraph(request.title, theme::text, Font::Strong);
    gap(4);
    if (iconButton(Icon::Up, "Parent folder", Emphasis::Plain)) {
        enter(folder_.parent_path(), request);
    }
    ImGui::SameLine(0, px(10));
    ImGui::Dummy({ImGui::GetContentRegionAvail().x, ImGui::GetFrameHeight()});
    drawText(folder_.string(), lastArea(), theme::label);
    const bool doubleClicked = showEntries(request);

    if (!ImGui::IsAnyMouseDown() && std::exchange(focusName_, false)) {
        ImGui::SetKeyboardFocusHere();
    }
    ImGui::SetNextItemWidth(-1);
    ImGui::InputTextWithHint("##name", "A name, or a whole path", &name_, ImGuiInputTextFlags_AutoSelectAll);
    nameControl("File name");
    paragraph(problem_, theme::error, Font::Small);

    const std::optional<std::size_t> answer = answerButtons({request.saving ? "Save" : "Open", "Cancel"});
    const std::optional<fs::path> path =
        answer == 1 ? fs::path{} : (answer || doubleClicked ? resolve(request, home) : std::nullopt);
    if (path) {
        ImGui::CloseCurrentPopup();
        open_ = false;
        chooser.answer(*path);
    }
}

} // namespace linden
