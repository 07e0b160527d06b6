#include "viewer/work/generator.hpp"

#include "base/cancel.hpp"
#include "grammar/kinds.hpp"
#include "grammar/setting_table.hpp"
#include "grammar/utf8.hpp"
#include "growth/derive.hpp"
#include "scene/framing.hpp"

#include <algorithm>
#include <sstream>
#include <tuple>
#include <utility>

namespace linden {
namespace {

constexpr std::chrono::milliseconds patience{500};

std::vector<std::string> firstWords(Grammar grammar, const Outlook& outlook, const GrowthOptions& options) {
    constexpr int mostSteps = 4;
    constexpr double mostModules = 5000;
    constexpr std::size_t mostCharacters = 600;
    std::vector<std::string> words;
    const int steps = std::min({mostSteps, outlook.iterations, static_cast<int>(outlook.sizes.size()) - 1});
    for (int step = 0; step <= steps && outlook.sizes[step].modules <= mostModules; ++step) {
        grammar.iterations = step;
        std::ostringstream stream;
        writeDerivedWord(grammar, stream, options);
        std::string word = stream.str();
        if (const std::size_t cut = byteOffset(word, mostCharacters); cut < word.size()) {
            word.replace(cut, std::string::npos, "…");
        }
        words.push_back(std::move(word));
    }
    return words;
}

std::optional<Outlook> foresee(const Grammar& grammar, const GrowthOptions& options) {
    Outlook outlook;
    if (!isLSystem(grammar)) {
        return outlook;
    }
    try {
        outlook.iterations = chooseIterations(grammar, options);
        outlook.sizes = forecastSizes(grammar, std::min(std::max(outlook.iterations + 4, 12), maxIterations), options);
        outlook.words = firstWords(grammar, outlook, options);
    } catch (const Cancelled&) {
        return std::nullopt;
    } catch (const std::exception&) { // NOLINT(bugprone-empty-catch)
        // A rule may fail at another depth than the model's own. If it fails there too, growing will say so.
    }
    return outlook;
}

} // namespace

std::string folderOf(const Origin& origin) {
    return origin.file ? origin.file->parent_path().string() : "";
}

const Diagnostic* Generator::firstError() const {
    const auto found = std::ranges::find(diagnostics_, Severity::Error, &Diagnostic::severity);
    return found == diagnostics_.end() ? nullptr : &*found;
}

bool Generator::slow() const {
    return running_ && Clock::now() - started_ > patience;
}

void Generator::read(const Document& document) {
    revision_ = document.revision();
    try {
        grammar_ = parseGrammar(document.text());
        if (!std::exchange(readable_, true)) {
            diagnostics_ = grammar_.warnings;
        }
        waiting_ = {revision_,
                    grammar_,
                    folderOf(*document.origin()),
                    {.text = document.text(), .origin = document.origin(), .edit = document.lastEdit()}};
    } catch (const ModelError& error) {
        readable_ = false;
        diagnostics_ = error.diagnostics();
        waiting_.reset();
    }
}

void Generator::follow(const Document& document, bool dragging) {
    if (document.revision() != revision_) {
        read(document);
    }
    if (running_ && *running_ != revision_ && (!dragging || slow())) {
        worker_.cancel();
    }
    if (!running_ && waiting_) {
        running_ = waiting_->revision;
        started_ = Clock::now();
        forecast();
        worker_.post([this, order = std::move(*waiting_)](const std::stop_token& stop) mutable {
            grow(std::move(order), stop);
        });
        waiting_.reset();
    }
}

void Generator::forecast() {
    ++forecasts_;
    forecaster_.cancel();
    forecaster_.post([this, grammar = grammar_, options = options_](const std::stop_token& stop) mutable {
        options.stop = stop;
        mailbox_.send([this, outlook = foresee(grammar, options)] {
            --forecasts_;
            outlook_ = outlook.value_or(outlook_);
        });
    });
}

void Generator::grow(Order order, const std::stop_token& stop) {
    GrowthOptions options = options_;
    options.stop = stop;
    std::vector<Diagnostic> diagnostics;
    Grown& result = order.result;
    try {
        const Clock::time_point start = Clock::now();
        std::shared_ptr<const Scene> scene = builder_.build(std::move(order.grammar), options, order.folder);
        // Building does not read the camera. A mistake in it must show here, since the window could not survive one.
        std::ignore = cameraSetting(*scene);
        result.scene = std::move(scene);
        result.seconds = std::chrono::duration<double>(Clock::now() - start).count();
        diagnostics = result.scene->warnings;
    } catch (const Cancelled&) { // NOLINT(bugprone-empty-catch)
        // A later text is waiting.
    } catch (const ModelError& error) {
        diagnostics = error.diagnostics();
    } catch (const std::bad_alloc&) {
        diagnostics = {{.message = "out of memory; use fewer iterations"}};
    } catch (const std::exception& error) {
        diagnostics = {{.message = error.what()}};
    }
    mailbox_.send([this, result = std::move(result), diagnostics = std::move(diagnostics)] {
        if (std::exchange(running_, {}) == revision_) {
            diagnostics_ = diagnostics;
        }
        if (result.scene) {
            grown_ = result;
        }
    });
}

} // namespace linden
