#include "scene/cpfg_scene.hpp"

#include "grammar/decode.hpp"
#include "scene/files/image_file.hpp"

#include <fmt/core.h>
#include <glm/trigonometric.hpp>

#include <filesystem>

namespace linden {
namespace {

std::optional<std::string> readSideFile(const ModelFiles& files, const std::string& name) {
    try {
        return *files.read(name, maxFileBytes);
    } catch (const FileFault& fault) {
        const std::filesystem::path path = normalName(name);
        const std::filesystem::path folder = files.access().folder;
        if (isDownwardPath(path.string()) && (folder.empty() || pathWithin(folder, folder / path)) &&
            std::ranges::count(files.list(path.parent_path().string()), path.filename().string()) == 0) {
            return std::nullopt;
        }
        throw FileFault(fmt::format("{} {}", cpfg::excerpt(name), fault.what()));
    }
}

/// A screenshot must not take a view or colours from the folder that it happens to lie in.
std::vector<std::string> sideFileNames(const ModelFiles& files) {
    return files.access().screenshot ? ModelFiles({.embedded = files.access().embedded}).list() : files.list();
}

bool grewFrom(const GrownCpfg& grown, const cpfg::CpfgRequest& request) {
    const cpfg::CpfgRequest& old = grown.request;
    try {
        return old.text == request.text && old.fileName == request.fileName && old.steps == request.steps &&
               old.angle == request.angle && old.seed == request.seed && grown.listing == request.folder.list() &&
               std::ranges::all_of(grown.reads,
                                   [&](const auto& read) { return request.folder.read(read.first) == read.second; });
    } catch (const FileFault&) {
        return false;
    }
}

Setting numbersSetting(std::initializer_list<double> numbers) {
    Setting setting;
    for (const double number : numbers) {
        setting.numbers.push_back({{{.constant = number}}});
    }
    return setting;
}

} // namespace

cpfg::CpfgRequest cpfgRequestFor(const Grammar& grammar, const ModelFiles& files, const GrowthOptions& options) {
    return {.text = grammar.cpfg->text,
            .fileName = files.access().screenshot ? "" : files.access().fileName,
            .folder = {[files](const std::string& name) { return readSideFile(files, name); },
                       [files] { return sideFileNames(files); }, decodeImageFile},
            .steps = grammar.iterations,
            .angle = grammar.settings.number("angle", grammar.iterations.value_or(0)),
            .seed = grammar.seed,
            .memoryLimit = options.memoryLimit,
            .threads = options.threads,
            .stop = options.stop};
}

std::shared_ptr<const GrownCpfg> CpfgGrower::grow(const Grammar& grammar, const ModelFiles& files,
                                                  const GrowthOptions& options) {
    cpfg::CpfgRequest request = cpfgRequestFor(grammar, files, options);
    for (const std::shared_ptr<const GrownCpfg>& old : kept_) {
        if (grewFrom(*old, request)) {
            return used_.emplace_back(old);
        }
    }
    const auto grown = std::make_shared<GrownCpfg>();
    GrownCpfg* const record = grown.get();
    grown->source = grammar.cpfg;
    grown->listing = request.folder.list();
    request.folder.list = [record] { return record->listing; };
    request.folder.read = [&](const std::string& name) { return record->reads[name] = readSideFile(files, name); };
    static_cast<cpfg::CpfgModel&>(*grown) = cpfg::growCpfg(request);
    request.folder.read = [record](const std::string& name) { return record->reads.at(name); };
    grown->request = std::move(request);
    return used_.emplace_back(grown);
}

Settings withCpfgDefaults(Settings settings, const GrownCpfg& grown) {
    const auto suggest = [&](std::string_view key, Setting setting) {
        if (settings.find(key) == nullptr) {
            settings.set(key, std::move(setting));
        }
    };
    if (!grown.colors.empty()) {
        suggest("colors", {.colors = grown.colors});
    }
    suggest("tubes", {.text = "pipe"});
    if (settings.number("forest", grown.model.stats.iterations).value_or(0) > 0) {
        return settings;
    }
    // Unshaded colours were chosen against their background. A shaded plant stands in the studio's light.
    if ((grown.model.flat || !grown.lit) && grown.background && settings.find("look") == nullptr) {
        const Color color = *grown.background;
        suggest("look", {.text = color.red + color.green + color.blue < 3 * 128 ? "dark" : "paper"});
        suggest("background", {.colors = {color}});
    } else if (!grown.model.flat) {
        suggest("look", {.text = "studio"});
    }
    if (const glm::dvec3 eye = grown.towardEye; glm::length(eye) > 0) {
        suggest("camera", numbersSetting({glm::degrees(std::atan2(eye.x, eye.z)),
                                          glm::degrees(std::atan2(eye.y, std::hypot(eye.x, eye.z)))}));
    }
    return settings;
}

Lineage traceCpfgThing(const GrownCpfg& grown, Ordinal thing, const GrowthOptions& options) {
    cpfg::CpfgRequest request = grown.request;
    request.stop = options.stop;
    const cpfg::CpfgLineage found = cpfg::traceCpfg(request, thing);
    Lineage lineage{.carried = found.carried};
    for (const cpfg::CpfgAncestor& ancestor : found.ancestors) {
        const bool drawing = ancestor.step < 0;
        lineage.ancestors.push_back({std::string(1, ancestor.symbol), ancestor.arguments,
                                     drawing ? Maker::Meaning : (ancestor.step > 0 ? Maker::Rule : Maker::Axiom),
                                     drawing ? grown.model.stats.iterations : ancestor.step, ancestor.makerStart,
                                     ancestor.written, ancestor.makerLastLine, ancestor.offspring});
    }
    return lineage;
}

} // namespace linden
