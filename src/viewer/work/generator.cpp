#include "viewer/work/generator.hpp"

#include "base/cancel.hpp"
#include "formats/model_file.hpp"
#include "grammar/kinds.hpp"
#include "grammar/setting_table.hpp"
#include "grammar/utf8.hpp"
#include "growth/derive.hpp"
#include "growth/envelope_file.hpp"
#include "growth/step_cache.hpp"
#include "scene/framing.hpp"

#include <algorithm>
#include <sstream>
#include <tuple>
#include <utility>

namespace linden {
namespace {

constexpr std::chrono::milliseconds slowAfter{500};

std::vector<std::string> firstWords(Grammar grammar, const GrammarForecast& forecast, const GrowthOptions& options) {
    constexpr int maxSteps = 4;
    constexpr double maxModules = 5000;
    constexpr std::size_t maxCharacters = 600;
    std::vector<std::string> words;
    const int steps = std::min({maxSteps, forecast.iterations, static_cast<int>(forecast.sizes.size()) - 1});
    for (int step = 0; step <= steps && forecast.sizes[step].modules <= maxModules; ++step) {
        grammar.iterations = step;
        grammar.iterationFraction = 0;
        std::ostringstream stream;
        writeDerivedWord(grammar, stream, options);
        std::string word = stream.str();
        if (const std::size_t cut = byteOffset(word, maxCharacters); cut < word.size()) {
            word.replace(cut, std::string::npos, "…");
        }
        words.push_back(std::move(word));
    }
    return words;
}

std::optional<GrammarForecast> makeForecast(Grammar grammar, const GrowthOptions& options, const FileAccess& files) {
    GrammarForecast forecast;
    if (!isLSystem(grammar)) {
        return forecast;
    }
    try {
        if (grammar.cpfg) {
            forecast.cpfgSteps = 0;
            forecast.cpfgSteps = cpfg::derivationLengthOf(cpfgRequestFor(grammar, ModelFiles(files), options));
            forecast.iterations = grammar.iterations.value_or(*forecast.cpfgSteps);
            return forecast;
        }
        loadEnvelopeMesh(grammar, ModelFiles(files), options.stop);
        forecast.iterations = chooseIterations(grammar, options);
        forecast.sizes =
            forecastSizes(grammar, std::min(std::max(forecast.iterations + 4, 12), maxIterations), options);
        forecast.words = firstWords(grammar, forecast, options);
    } catch (const Cancelled&) {
        return std::nullopt;
    } catch (const std::exception&) { // NOLINT(bugprone-empty-catch)
        // A rule may fail at another depth than the model's own. If it fails there too, growing will say so.
    }
    return forecast;
}

} // namespace

bool Generator::checkFiles() {
    stale_ |= watch_.changed();
    return stale_;
}

const Diagnostic* Generator::firstError() const {
    const auto found = std::ranges::find(diagnostics_, Severity::Error, &Diagnostic::severity);
    return found == diagnostics_.end() ? nullptr : &*found;
}

bool Generator::slow() const {
    return running_ && Clock::now() - started_ > slowAfter;
}

void Generator::read(const Document& document) {
    const bool edited = std::exchange(revision_, document.revision()) != document.revision();
    stale_ = false;
    try {
        grammar_ = parseGrammar(document.text());
        if (!std::exchange(parses_, true)) {
            diagnostics_ = grammar_.warnings;
        }
        waiting_ = {revision_,
                    grammar_,
                    document.origin()->files,
                    {.text = document.text(),
                     .origin = document.origin(),
                     .edit = edited ? document.lastEdit() : EditKind::Single}};
    } catch (const ModelError& error) {
        parses_ = false;
        diagnostics_ = error.diagnostics();
        waiting_.reset();
    }
}

void Generator::follow(const Document& document, bool dragging) {
    if (document.revision() != revision_ || stale_) {
        read(document);
    }
    if (std::exchange(origin_, document.origin()) != document.origin()) {
        younger_.clear();
    }
    if (running_ && *running_ != revision_ && (!dragging || slow())) {
        worker_.cancel();
    }
    if (!running_ && waiting_) {
        running_ = waiting_->revision;
        started_ = Clock::now();
        startForecast();
        GrowthOptions options = options_;
        if (options.steps) {
            options.steps->beginEdit();
        }
        younger_.watch(waiting_->grammar, waiting_->files,
                       waiting_->result.origin == grown_.origin ? grown_.scene : nullptr, options);
        worker_.post([this, request = std::move(*waiting_), options](const std::stop_token& stop) mutable {
            options.stop = stop;
            grow(std::move(request), options);
        });
        waiting_.reset();
    }
}

void Generator::startForecast() {
    ++pendingForecasts_;
    forecaster_.cancel();
    forecaster_.post(
        [this, grammar = grammar_, options = options_, files = waiting_->files](const std::stop_token& stop) mutable {
            options.stop = stop;
            mainQueue_.post([this, forecast = makeForecast(grammar, options, files)] {
                --pendingForecasts_;
                forecast_ = forecast.value_or(forecast_);
            });
        });
}

void Generator::grow(GrowRequest request, const GrowthOptions& options) {
    const ModelFiles files(std::move(request.files));
    std::vector<Diagnostic> diagnostics;
    GrownScene& result = request.result;
    try {
        const Clock::time_point start = Clock::now();
        std::shared_ptr<const Scene> scene = builder_.build(std::move(request.grammar), options, files, loadMixFile);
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
    mainQueue_.post([this, result = std::move(result), diagnostics = std::move(diagnostics), reads = files.record()] {
        watch_.watch(reads);
        if (std::exchange(running_, {}) == revision_) {
            diagnostics_ = diagnostics;
        }
        // A stage stays while one build of a drag gives way to the next.
        if (result.scene || !waiting_) {
            younger_.clear();
        }
        if (result.scene) {
            grown_ = result;
        }
    });
}

} // namespace linden
