#pragma once

#include "growth/forecast.hpp"
#include "scene/scene_builder.hpp"
#include "viewer/common/worker.hpp"
#include "viewer/document/document.hpp"
#include "viewer/work/file_watch.hpp"
#include "viewer/work/younger_stages.hpp"

#include <chrono>
#include <optional>

namespace linden {

/// A scene, and the state of the document that it grew from.
struct GrownScene {
    std::shared_ptr<const Scene> scene;
    std::string text;
    std::shared_ptr<const DocumentOrigin> origin;
    EditKind edit = EditKind::Single;
    double seconds = 0;
};

/// What is known of a grammar without growing it.
struct GrammarForecast {
    int iterations = 0;
    /// The `derivation length` of a cpfg model, whose sizes are not known beforehand.
    std::optional<int> cpfgSteps;
    /// By iteration count, to some way beyond the present one.
    std::vector<SizeEstimate> sizes;
    /// The start of the axiom, and of the word after each of the first few steps.
    std::vector<std::string> words;
};

/// Builds the scene from the document's latest text, off the main thread.
class Generator {
public:
    Generator(MainThreadQueue& mainQueue, GrowthOptions options)
        : mainQueue_(mainQueue), options_(std::move(options)) {}

    /// Starts a build if the text has changed, and cancels the running one. During a drag a quick build may finish
    /// first, or nothing would show until the drag ended.
    void follow(const Document& document, bool dragging);

    /// Asks for another build if a file that the last one read, or missed, has changed on disk. Call it a few times a
    /// second while it `watchesFiles`. Returns whether the window needs a frame.
    bool checkFiles();
    [[nodiscard]] bool watchesFiles() const { return watch_.watching(); }
    /// Builds the text again though it has not changed.
    void rebuild() { stale_ = true; }

    [[nodiscard]] bool busy() const { return running_ || waiting_ || stale_ || pendingForecasts_ > 0; }
    /// Whether one text has been growing long enough to show a status card.
    [[nodiscard]] bool slow() const;
    /// The last good one. Its scene is null before the first.
    [[nodiscard]] const GrownScene& grown() const { return grown_; }
    /// A younger stage of the model that is being derived, to show meanwhile; null if there is none.
    [[nodiscard]] const std::shared_ptr<const Scene>& younger() const { return younger_.latest(); }
    /// That of the last text that parsed.
    [[nodiscard]] const Grammar& grammar() const { return grammar_; }
    /// Whether that is the document's present text.
    [[nodiscard]] bool parses() const { return parses_; }
    [[nodiscard]] const GrammarForecast& forecast() const { return forecast_; }
    [[nodiscard]] const std::vector<Diagnostic>& diagnostics() const { return diagnostics_; }
    [[nodiscard]] const Diagnostic* firstError() const;

private:
    using Clock = std::chrono::steady_clock;

    struct GrowRequest {
        std::uint64_t revision = 0;
        Grammar grammar;
        FileAccess files;
        GrownScene result;
    };

    void read(const Document& document);
    void startForecast();
    /// On the worker's thread.
    void grow(GrowRequest request, const GrowthOptions& options);

    MainThreadQueue& mainQueue_;
    const GrowthOptions options_;
    SceneBuilder builder_;

    std::uint64_t revision_ = 0;
    Grammar grammar_;
    bool parses_ = false;
    std::vector<Diagnostic> diagnostics_;
    GrammarForecast forecast_;
    GrownScene grown_;
    FileWatch watch_;
    bool stale_ = false;

    std::optional<GrowRequest> waiting_;
    /// The revision that the worker is building.
    std::optional<std::uint64_t> running_;
    Clock::time_point started_;
    int pendingForecasts_ = 0;
    std::shared_ptr<const DocumentOrigin> origin_;
    YoungerStages younger_{mainQueue_};
    Worker worker_;
    /// A thread of its own, so that neither the scene nor the forecast waits for the other.
    Worker forecaster_;
};

} // namespace linden
