// The side panel's sections, each in a file of its own. The table in viewer/side_panel.cpp says when each is shown.
#pragma once

#include "formats/dialects/dialect.hpp"
#include "viewer/camera/camera_rig.hpp"
#include "viewer/common/messages.hpp"
#include "viewer/common/playback.hpp"
#include "viewer/document/user_data.hpp"
#include "viewer/panel/setting_rows.hpp"
#include "viewer/work/generator.hpp"

namespace linden {

/// Returns the dialect that was chosen in place of the current one.
std::optional<Dialect> showDialectSection(const DocumentOrigin& origin, Commands commands);
/// Returns the entry that was clicked.
std::optional<std::size_t> showEntriesSection(const Collection& collection, std::size_t current);
/// `scene` is null until a first text has grown.
void showShapeSection(const SettingEditor& editor, const Scene* scene, const GrammarForecast& forecast,
                      Commands commands, Messages& messages);
void showParamsSection(const SettingEditor& editor);
void showCurvesSection(const SettingEditor& editor);
void showEnvelopeSection(const SettingEditor& editor, const Scene& scene);
void showPointsSection(const SettingEditor& editor, const Scene& scene, Commands commands, Messages& messages);
void showEscapeSection(const SettingEditor& editor, const Scene& scene, const Camera& camera);
void showLookSection(const SettingEditor& editor, const Scene& scene);
void showMaterialSection(const SettingEditor& editor, const Scene& scene);
void showFoliageSection(const SettingEditor& editor, const Scene& scene);
void showMotionSection(const SettingEditor& editor, const Scene& scene, Playback& playback, Commands commands);
/// `current` is false while a newer text is still growing.
void showForestSection(const SettingEditor& editor, const Scene& scene, bool current);
void showLandSection(const SettingEditor& editor, const Scene& scene);
void showCameraSection(const SettingEditor& editor, const Scene& scene, CameraRig& rig, Commands commands,
                       Messages& messages);
void showPosterSection(Preferences& preferences, bool& transparent, const std::filesystem::path& folder,
                       Commands commands);

/// What a file of the user's is to be for: an image setting, a shape of that name, or with neither, a new shape.
struct PartChoice {
    std::string_view imageKey;
    std::string shape;
};
/// Returns the part for which the user wants to pick a file.
std::optional<PartChoice> showPartsSection(const SettingEditor& editor);

struct ImageUse {
    SettingLabel setting;
    /// To the question what a dropped image is for.
    std::string_view answer;
};
std::span<const ImageUse> imageUses();
/// The built-in shapes that the rules place, and then the grammar's own.
std::vector<std::string> shapesOf(const Grammar& grammar);

// Rows that several sections share.
void seedRow(const SettingEditor& editor, Commands commands, Messages& messages);
void sunRows(const SettingEditor& editor, const Look& look);

} // namespace linden
