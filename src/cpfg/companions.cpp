#include "cpfg/companions.hpp"

#include "base/ascii.hpp"

#include <fmt/core.h>

#include <sstream>

namespace linden::cpfg {
namespace {

struct ColorFile {
    std::string name;
    bool materials = false;
    /// The number after `-m`.
    int map = 1;
};

/// A line that starts cpfg. It is only ever read.
struct LaunchLine {
    int line = 1;
    std::vector<std::string> files;
    std::vector<ColorFile> colors;
    /// The map that holds the turtle's colour 0.
    int firstMap = 1;
};

int valuesAfter(const std::string& option) {
    constexpr std::string_view takeOne[]{"-e",    "-C",   "-P",   "-S",   "-s",    "-rgb", "-ras",
                                         "-tga",  "-rle", "-png", "-bmp", "-ray",  "-ps",  "-str",
                                         "-strb", "-gls", "-vv",  "-obj", "-rmode"};
    return option == "-w" || option == "-wp" || option == "-wr" || option == "-wpr"
               ? 2
               : static_cast<int>(std::ranges::count(takeOne, option));
}

std::vector<LaunchLine> launchLines(std::string_view specifications) {
    constexpr std::size_t maxLines = 64;
    std::vector<LaunchLine> launches;
    std::istringstream lines{std::string(specifications)};
    int number = 0;
    for (std::string line, word; std::getline(lines, line) && launches.size() < maxLines;) {
        std::istringstream words(line);
        LaunchLine launch{++number};
        if (!(words >> word) || word != "cpfg") {
            continue;
        }
        for (int count = 0; count < 64 && words >> word; ++count) {
            const bool numbered = word.size() >= 2 && word.size() <= 4 && word[0] == '-' &&
                                  std::all_of(word.begin() + 2, word.end(), isDigit);
            const int map = numbered && word.size() > 2 ? std::stoi(word.substr(2)) : 1;
            if (numbered && (word[1] == 'm' || word[1] == 'M')) {
                ColorFile& file = launch.colors.emplace_back(ColorFile{"", word[1] == 'M', map});
                words >> file.name;
            } else if (numbered && word[1] == 'c') {
                launch.firstMap = map;
            } else if (word[0] != '-') {
                launch.files.push_back(word);
            } else {
                for (int left = valuesAfter(word); left > 0; --left) {
                    words >> word;
                }
            }
        }
        if (!launch.files.empty()) {
            launches.push_back(std::move(launch));
        }
    }
    return launches;
}

Color colorAt(std::string_view bytes, std::size_t offset) {
    const auto byte = [&](std::size_t i) { return static_cast<std::uint8_t>(bytes[offset + i]); };
    return {byte(0), byte(1), byte(2)};
}

void readColors(CpfgJob& job, FileId file, bool materials, int firstIndex, ColorTable& table) {
    const std::size_t recordBytes = materials ? 15 : 3;
    const std::string_view bytes = job.bytes(file).substr(0, colorsPerMap * recordBytes);
    if (bytes.size() < (materials ? 1 : colorsPerMap) * recordBytes || bytes.size() % recordBytes != 0) {
        job.warn({file}, materials ? "this file of materials is cut short; each has 15 bytes"
                                   : "this colour map is cut short; it should have 768 bytes");
    }
    table.materials = materials;
    for (std::size_t at = 0; at + recordBytes <= bytes.size(); at += recordBytes) {
        const int index = firstIndex + (materials ? static_cast<std::uint8_t>(bytes[at]) : static_cast<int>(at / 3));
        table.colors[index] = materials
                                  ? ColorEntry{colorAt(bytes, at + 5), colorAt(bytes, at + 2), colorAt(bytes, at + 8)}
                                  : ColorEntry{colorAt(bytes, at)};
        if (index == 0) {
            table.background = colorAt(bytes, materials ? at + 8 : at);
        }
    }
}

/// Knows the folder's names, whatever their case.
class Listing {
public:
    explicit Listing(const CpfgJob& job) : names_(job.fileNames()), model_(job.request().fileName) {}

    [[nodiscard]] bool has(const std::string& name) const {
        return std::ranges::count(names_, lowerCase(name), lowerCase) > 0;
    }
    [[nodiscard]] std::optional<std::string> withSameStem(const std::string& extension) const {
        const std::string name = model_.substr(0, model_.rfind('.')) + extension;
        return has(name) ? std::optional(name) : std::nullopt;
    }
    [[nodiscard]] std::optional<std::string> only(const std::string& extension) const {
        const auto fits = [&](const std::string& name) { return lowerCase(name).ends_with(extension); };
        return std::ranges::count_if(names_, fits) == 1 ? std::optional(*std::ranges::find_if(names_, fits))
                                                        : std::nullopt;
    }
    [[nodiscard]] bool isModelOf(const LaunchLine& launch) const {
        return lowerCase(launch.files[0]) == lowerCase(model_);
    }
    /// A screenshot has lost the model's name, but holds only the files of its own line.
    [[nodiscard]] int fitOf(const LaunchLine& launch) const {
        const bool colored = std::ranges::any_of(launch.colors, [&](const ColorFile& file) { return has(file.name); });
        return (isModelOf(launch) ? 4 : 0) + (launch.files.size() > 1 && has(launch.files[1]) ? 2 : 0) +
               (colored ? 1 : 0);
    }

private:
    std::vector<std::string> names_;
    std::string model_;
};

} // namespace

ColorEntry ColorTable::entryAt(int index) const {
    const auto found = colors.find(index);
    return found != colors.end() ? found->second : ColorEntry{hexColor(materials ? 0xffffff : 0xc8c8c8)};
}

Color ColorTable::litAt(int index, const glm::dvec3& ambientLight) const {
    // cpfg adds its lights to sRGB values. This is about the mean cosine over what it shows of a round body.
    constexpr double diffuseShare = 0.8;
    const auto channels = [](Color color) { return glm::dvec3(color.red, color.green, color.blue); };
    const ColorEntry entry = entryAt(index);
    const glm::dvec3 sum =
        channels(entry.diffuse) * diffuseShare + channels(entry.ambient) * ambientLight + channels(entry.emissive);
    const auto byte = [](double value) { return static_cast<std::uint8_t>(std::clamp(value + 0.5, 0.0, 255.0)); };
    return {byte(sum.x), byte(sum.y), byte(sum.z)};
}

Companions findCompanions(CpfgJob& job) {
    const Listing listing(job);
    const std::optional<FileId> specifications =
        listing.has("specifications") ? job.find("specifications", {}) : std::nullopt;
    const std::vector<LaunchLine> launches = launchLines(specifications ? job.bytes(*specifications) : "");
    const auto best = std::ranges::max_element(launches, {}, [&](const LaunchLine& one) { return listing.fitOf(one); });
    LaunchLine launch = best != launches.end() && listing.fitOf(*best) > 0 ? *best : LaunchLine{.files = {"?"}};
    const TextPlace place{specifications.value_or(0), {launch.line, 1}};

    Companions found;
    const std::optional<std::string> sameStem = listing.withSameStem(".v");
    if (launch.files.size() > 1 && (listing.isModelOf(launch) || (!sameStem && listing.has(launch.files[1])))) {
        found.view = job.open(launch.files[1], place);
    }
    if (const auto name = sameStem ? sameStem : listing.only(".v"); name && !found.view) {
        found.view = job.find(*name, {});
    }
    if (!found.view) {
        job.warn({}, "no view file (.v) was found for this model, so its turns are of 45 degrees and it has no "
                     "surfaces or functions");
    }

    for (const bool byStem : {true, false}) {
        for (const std::string extension : {".mat", ".map"}) {
            const auto name = byStem ? listing.withSameStem(extension) : listing.only(extension);
            if (name && launch.colors.empty()) {
                launch.colors.push_back({*name, extension == ".mat"});
            }
        }
    }
    for (const ColorFile& colors : launch.colors) {
        if (const std::optional<FileId> file = job.open(colors.name, place)) {
            readColors(job, *file, colors.materials, (colors.map - launch.firstMap) * colorsPerMap, found.colors);
        }
    }
    return found;
}

std::optional<std::string> modelNamedIn(std::string_view specifications) {
    const std::vector<LaunchLine> launches = launchLines(specifications);
    return launches.empty() ? std::nullopt : std::optional(launches[0].files[0]);
}

} // namespace linden::cpfg
