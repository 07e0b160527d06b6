#pragma once

#include "render/picking/pick.hpp"
#include "turtle/trace/trace.hpp"
#include "viewer/common/messages.hpp"
#include "viewer/work/generator.hpp"

namespace linden {

/// A picked segment or shape, and its derivation.
struct PickResult {
    /// The scene that it is about, and the text that its locations are in.
    GrownScene grown;
    Pick pick;
    /// It has at least one ancestor.
    std::shared_ptr<const Lineage> lineage;
    /// The selected ancestor. The last is the picked module itself.
    std::size_t chosen = 0;
    std::shared_ptr<const Highlight> highlight;

    [[nodiscard]] const Specimen& specimen() const;
    /// The name of the model in the forest's mix whose rules these are; empty for the text's own.
    [[nodiscard]] std::string_view species() const;
    [[nodiscard]] const Ancestor& ancestor() const { return lineage->ancestors[chosen]; }
    [[nodiscard]] bool itselfChosen() const { return chosen + 1 == lineage->ancestors.size(); }
    /// What is highlighted: the branch that the picked module carries, or the chosen ancestor's descendants.
    [[nodiscard]] DrawRange highlighted() const { return itselfChosen() ? lineage->carried : ancestor().offspring; }
    /// The place in the text to look at.
    [[nodiscard]] Location place() const;
    /// `F(2), from line 7`
    [[nodiscard]] std::string summary() const;
};

/// Picking: finds what a click hit and traces its derivation, off the main thread. Each request cancels the running
/// one.
class PickWorker {
public:
    PickWorker(MainThreadQueue& mainQueue, Messages& messages, GrowthOptions options)
        : mainQueue_(mainQueue), messages_(messages), options_(std::move(options)) {}

    /// `place` and `radius` are as for `pickAt`. The result is held back for `delay` seconds, in case the click is half
    /// of a double click. A miss clears the last result.
    void pick(const GrownScene& grown, const Shot& shot, glm::dvec2 place, float radius, double delay);
    void choose(std::size_t ancestor);
    /// Finds the names by which the highlighted branches can be cut, and calls `then` with them on the main thread.
    void nameHighlighted(std::function<void(const std::vector<ThingId>&)> then);
    /// Keeps the result if the new scene has the same model, and otherwise drops it.
    void follow(const GrownScene& grown);
    /// Keeps the last result.
    void cancel();
    void dismiss();

    /// Null if nothing is picked.
    [[nodiscard]] const PickResult* picked() const { return picked_ ? &*picked_ : nullptr; }
    [[nodiscard]] bool busy() const { return busy_; }
    /// Whether the request has run long enough to show a status card.
    [[nodiscard]] bool slow() const;
    /// Whether a user's request has produced a result since the last call.
    bool takeNewResult();

private:
    using Clock = std::chrono::steady_clock;
    using Work = std::function<std::optional<PickResult>(const GrowthOptions&)>;
    enum class Trigger : bool { Scene, User };

    void start(Trigger trigger, Work work);

    MainThreadQueue& mainQueue_;
    Messages& messages_;
    const GrowthOptions options_;
    std::optional<PickResult> picked_;
    /// Tells the latest request's result from those of cancelled ones.
    std::uint64_t request_ = 0;
    bool busy_ = false;
    bool hasNewResult_ = false;
    Clock::time_point started_;
    Worker worker_;
};

} // namespace linden
