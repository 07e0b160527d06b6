#pragma once

#include "growth/forecast.hpp"
#include "scene/scene_builder.hpp"
#include "viewer/document/document.hpp"
#include "viewer/work/worker.hpp"

#include <chrono>
#include <optional>

namespace linden {

/// A scene, and the state of the document that it grew from.
struct Grown {
    std::shared_ptr<const Scene> scene;
    std::string text;
    std::shared_ptr<const Origin> origin;
    EditKind edit = EditKind::Single;
    double seconds = 0;
};

/// What is known of a grammar without growing it.
struct Outlook {
    int iterations = 0;
    /// By iteration count, to some way beyond the present one.
    std::vector<SizeEstimate> sizes;
    /// The start of the axiom, and of the word after each of the first few steps.
    std::vector<std::string> words;
};

/// Keeps a scene growing from the document's latest text, off the main thread.
class Generator {
public:
    Generator(Mailbox& mailbox, GrowthOptions options) : mailbox_(mailbox), options_(std::move(options)) {}

    /// An edit cancels the work in hand. In a drag, quick work may finish first, or nothing would show until its end.
    void follow(const Document& document, bool dragging);

    [[nodiscard]] bool busy() const { return running_ || waiting_ || forecasts_ > 0; }
    /// Whether it has been at one text for long enough to say so.
    [[nodiscard]] bool slow() const;
    /// The last good one. Its scene is null before the first.
    [[nodiscard]] const Grown& grown() const { return grown_; }
    /// That of the last text that could be read.
    [[nodiscard]] const Grammar& grammar() const { return grammar_; }
    /// Whether that is the document's present text.
    [[nodiscard]] bool readable() const { return readable_; }
    [[nodiscard]] const Outlook& outlook() const { return outlook_; }
    [[nodiscard]] const std::vector<Diagnostic>& diagnostics() const { return diagnostics_; }
    [[nodiscard]] const Diagnostic* firstError() const;

private:
    using Clock = std::chrono::steady_clock;

    struct Order {
        std::uint64_t revision = 0;
        Grammar grammar;
        std::string folder;
        Grown result;
    };

    void read(const Document& document);
    void forecast();
    /// On the worker's thread.
    void grow(Order order, const std::stop_token& stop);

    Mailbox& mailbox_;
    const GrowthOptions options_;
    SceneBuilder builder_;

    std::uint64_t revision_ = 0;
    Grammar grammar_;
    bool readable_ = false;
    std::vector<Diagnostic> diagnostics_;
    Outlook outlook_;
    Grown grown_;

    std::optional<Order> waiting_;
    /// The revision in the worker's hands.
    std::optional<std::uint64_t> running_;
    Clock::time_point started_;
    int forecasts_ = 0;
    Worker worker_;
    /// A thread of its own, so that neither the scene nor the forecast waits for the other.
    Worker forecaster_;
};

/// Where the files that a model names are sought.
std::string folderOf(const Origin& origin);

} // namespace linden
