#pragma once

#include "viewer/camera/camera_rig.hpp"
#include "viewer/common/layout.hpp"
#include "viewer/common/playback.hpp"
#include "viewer/dialogs/export_dialog.hpp"
#include "viewer/document/autosave.hpp"
#include "viewer/document/file_chooser.hpp"
#include "viewer/platform/user_folders.hpp"
#include "viewer/viewer.hpp"
#include "viewer/work/generator.hpp"
#include "viewer/work/pick_worker.hpp"
#include "viewer/work/previews.hpp"

namespace linden {

/// The state of one window. Only the files directly in viewer/ see it, and they hand each panel the parts that it uses.
struct ViewerState {
    /// `wake` is called from other threads, when they have a result for the main one.
    ViewerState(ViewerOptions given, UserFolders places, Preferences stored, std::function<void()> wake);

    /// Brings the scene and the camera up to date with the document.
    void update(bool dragging);
    /// Advances the camera and the animations.
    void advance(double seconds);
    [[nodiscard]] bool moving() const;
    /// How many pictures and exports are still to be written.
    [[nodiscard]] int pendingOutputs() const { return pictures.pending() + exports.pending(); }

    /// Null until a first text has grown.
    [[nodiscard]] const Scene* scene() const { return generator.grown().scene.get(); }
    [[nodiscard]] Shot shot() const;
    /// The same view once its easing has ended, for a picture of any size.
    [[nodiscard]] Shot shotFor(glm::ivec2 size) const;
    /// What a saved picture carries, unless the user asked for no metadata.
    [[nodiscard]] std::optional<std::string> textForPictures() const;
    [[nodiscard]] double aspect() const { return static_cast<double>(pictureSize.x) / pictureSize.y; }
    [[nodiscard]] std::filesystem::path screenshotFolder() const {
        return options.screenshotFolder.value_or(folders.pictures);
    }

    /// The count that the text gives, or that was chosen for it.
    [[nodiscard]] int iterations() const;
    void setGrowing(bool on);

    /// Whether the picture shows the last text's own models, and not a stage on the way to them.
    [[nodiscard]] bool showsGrownModels() const { return !playback.stage && !generator.younger(); }

    const ViewerOptions options;
    /// The same limits, with the steps that building, playing and tracing share.
    const GrowthOptions cachedGrowth;
    const UserFolders folders;
    Preferences preferences;
    Layout layout{preferences.editorOpen};
    MainThreadQueue mainQueue;
    Messages messages;

    Document document;
    Autosave autosave;
    FileChooser chooser{mainQueue, messages};
    Generator generator;
    PickWorker picker{mainQueue, messages, cachedGrowth};
    CameraRig rig;
    Playback playback;

    Previews previews;
    RenderWorker pictures{mainQueue};
    bool transparentPoster = false;
    ExportChoices exportChoices;
    ExportPreviewer exportPreviewer{mainQueue};
    /// Apart from the pictures, so that a screenshot never waits for a film.
    RenderWorker exports{mainQueue};

    /// The model of the last run, as Preferences has it, for as long as it is offered.
    std::string offeredModel;

    glm::ivec2 pictureSize{1, 1};
    /// The median time of recent moving frames; empty while the picture is still.
    std::optional<double> frameSeconds;
    /// As GL_RENDERER gives it.
    std::string gpu;
    /// The window closes once its pictures are written.
    bool quitting = false;

private:
    void followYounger();

    GrownScene shown_;
    /// The stage of a model that is being opened, which the camera has been given.
    std::shared_ptr<const Scene> framedYounger_;
};

} // namespace linden
