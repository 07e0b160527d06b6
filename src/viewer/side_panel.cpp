#include "viewer/side_panel.hpp"

#include "formats/import/import.hpp"
#include "grammar/kinds.hpp"
#include "grammar/utf8.hpp"
#include "scene/kinds/escape_set.hpp"
#include "scene/kinds/ifs.hpp"
#include "viewer/common/frame_status.hpp"
#include "viewer/file_actions.hpp"
#include "viewer/panel/sections.hpp"
#include "viewer/part_actions.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace linden {
namespace {

struct Section {
    const char* title;
    bool applies;
    std::function<void()> show;
    bool openAtFirst = false;
    /// Its controls rewrite the text, so they are disabled while that has an error.
    bool editsText = true;
};

bool hasFoliage(const Scene& scene) {
    return (scene.stats.shapes > 0 && !scene.grammar.cpfg) ||
           (scene.stats.polygons > 0 && scene.specimens.front().material.leafyPolygons);
}

void showSections(ViewerState& state, Commands commands) {
    const Generator& generator = state.generator;
    const SettingEditor editor{state.document, generator.grammar(), state.iterations()};
    const std::shared_ptr<const DocumentOrigin> origin = state.document.origin();
    const Scene* scene = state.scene();
    const bool hasScene = scene != nullptr;
    const Fractal* fractal = hasScene ? scene->fractal.get() : nullptr;
    const bool showsLSystem = hasScene && fractal == nullptr;
    const auto showEntries = [&] {
        if (const auto entry = showEntriesSection(*origin->collection, origin->entry)) {
            openEntry(state, origin->collection, *entry);
        }
    };
    const auto showDialect = [&] {
        if (const std::optional<Dialect> dialect = showDialectSection(*origin, commands)) {
            reopenInDialect(state, dialect);
        }
    };
    const auto showParts = [&] {
        if (const std::optional<PartChoice> part = showPartsSection(editor)) {
            choosePart(state, *part);
        }
    };
    // clang-format off
    const std::initializer_list<Section> sections{
        {"Dialect", origin->collection || origin->dialectInQuestion, showDialect, true, false},
        {"Entries", origin->collection && origin->collection->entries.size() > 1, showEntries, true, false},
        {"Shape", isLSystem(editor.grammar),
         [&] { showShapeSection(editor, scene, generator.forecast(), commands, state.messages); }, true},
        {"Params", std::ranges::any_of(editor.grammar.params, &Param::adjustable),
         [&] { showParamsSection(editor); }, true},
        {"Curves", !editor.grammar.curves.empty(), [&] { showCurvesSection(editor); }},
        {"Envelope", showsLSystem && !editor.grammar.cpfg && (!scene->forest || editor.grammar.envelope), [&] {
            showEnvelopeSection(editor, *scene);
            state.layout.shapingEnvelope = generator.parses();
         }},
        {"Points", dynamic_cast<const Ifs*>(fractal) != nullptr,
         [&] { showPointsSection(editor, *scene, commands, state.messages); }, true},
        {"Escape and colour", dynamic_cast<const EscapeSet*>(fractal) != nullptr,
         [&] { showEscapeSection(editor, *scene, state.rig.goal()); }, true},
        {"Look", showsLSystem, [&] { showLookSection(editor, *scene); }},
        {"Colour and surface", showsLSystem, [&] { showMaterialSection(editor, *scene); }},
        {"Foliage and season", hasScene && hasFoliage(*scene), [&] { showFoliageSection(editor, *scene); }},
        {"Motion", showsLSystem, [&] { showMotionSection(editor, *scene, state.playback, commands); }},
        {"Forest", showsLSystem, [&] { showForestSection(editor, *scene, !generator.busy()); }},
        {"Land", showsLSystem && scene->look.outdoors(), [&] { showLandSection(editor, *scene); }},
        {"Your own parts", isLSystem(editor.grammar) && !editor.grammar.cpfg, showParts},
        {"Camera", hasScene,
         [&] { showCameraSection(editor, *scene, state.rig, commands, state.messages); }, false, false},
        {"Poster", hasScene, [&] {
            showPosterSection(state.preferences, state.transparentPoster, state.screenshotFolder(), commands);
         }, false, false},
    };
    // clang-format on
    for (const Section& section : sections) {
        if (section.applies && collapsingHeader(section.title, section.openAtFirst)) {
            ImGui::PushID(section.title);
            ImGui::BeginDisabled((section.editsText && !generator.parses()) || state.layout.sheet == Sheet::Variations);
            section.show();
            ImGui::EndDisabled();
            ImGui::PopID();
            gap(6);
        }
    }
}

void showHeader(const Settings& settings, std::string_view name, Commands commands, bool brief) {
    const std::string_view title = settings.text("name").empty() ? name : settings.text("name");
    gap(brief ? 4 : 12);
    invisibleButton("title", {ImGui::GetContentRegionAvail().x, px(24)});
    drawText(title, lastArea(), theme::text, Font::Title);
    tooltip(settings.text("credit"));
    gap(-3);
    constexpr std::size_t longestDescription = 200;
    const std::string_view description = brief ? "" : settings.text("description");
    paragraph(description.substr(0, byteOffset(description, longestDescription)), theme::faint, Font::Small);
    gap(4);
    const float width = columnWidth(3);
    commandButton(commands, "gallery", width);
    ImGui::SameLine();
    commandButton(commands, "rules", width);
    ImGui::SameLine();
    commandButton(commands, "variations", width);
    gap(8);
}

std::string durationText(double seconds) {
    return seconds >= 1 ? fmt::format("{:.1f} s", seconds)
                        : fmt::format("{:.{}f} ms", seconds * 1000, seconds < 0.01 ? 1 : 0);
}

std::string countsText(const Scene& scene) {
    if (scene.fractal) {
        return asSentence(std::string(kindOf(scene.grammar).noun));
    }
    std::string text;
    const auto add = [&](std::uint64_t count, std::string_view noun) {
        if (count > 0) {
            text += (text.empty() ? "" : " · ") + countText(count, noun);
        }
    };
    add(scene.stats.segments, "segment");
    add(scene.stats.shapes, "shape");
    add(scene.stats.polygons, "polygon");
    return text.empty() ? "Nothing is drawn" : text;
}

void showFooter(const GrownScene& grown, std::optional<double> frameSeconds, const std::string& gpu) {
    divider();
    if (!grown.scene) {
        return;
    }
    const glm::vec2 corner = glm::vec2(ImGui::GetCursorScreenPos()) + px(16, 6);
    const glm::vec2 line{ImGui::GetWindowWidth() - px(32), px(17)};
    drawText(countsText(*grown.scene), {corner, corner + line}, theme::label, Font::Small);
    std::string times = "Grown in " + durationText(grown.seconds);
    if (frameSeconds) {
        times += " · frame " + durationText(*frameSeconds);
    }
    drawText(times, {corner + px(0, 17), corner + px(0, 17) + line}, theme::faint, Font::Small);
    ImGui::SetCursorScreenPos(corner + px(0, 34));
    invisibleButton("gpu", line);
    drawText("Drawn by " + shortGpuName(gpu), lastArea(), theme::faint, Font::Small);
    tooltip(gpu);
}

} // namespace

void showSidePanel(ViewerState& state, Commands commands, Area area) {
    // A low window needs all its height for the controls.
    const bool low = area.size().y < px(380);
    const float footerHeight = low ? 0 : px(65);
    const Pane pane("panel", area, px(0, 0), theme::panel);
    {
        const ScrollRegion region("sections", -footerHeight, px(16, 0));
        showHeader(state.generator.grammar().settings, state.document.origin()->name, commands, low);
        showSections(state, commands);
    }
    if (!low) {
        ImGui::SetCursorScreenPos({area.min.x, area.max.y - footerHeight});
        showFooter(state.generator.grown(), state.frameSeconds, state.gpu);
    }
}

} // namespace linden
