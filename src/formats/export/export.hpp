// The table of export formats and their entry point, shared by the command line and the viewer.
#pragma once

#include "base/model_files.hpp"
#include "growth/options.hpp"
#include "scene/camera.hpp"

#include <array>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace linden {

class ExportJob;
struct Scene;

enum class ExportDetail : std::uint8_t { Low, Medium, High };
inline constexpr std::array<std::string_view, 3> exportDetailNames{"low", "medium", "high"};

/// Lengths are in millimetres.
struct ExportOptions {
    static constexpr double defaultThickness = 1;
    static constexpr double defaultPen = 0.3;
    static constexpr int maxLods = 8;
    static constexpr double shortest = 0.01;
    static constexpr double longest = 100'000;

    std::optional<ExportDetail> detail;
    std::optional<std::uint64_t> triangles;
    /// The longest side.
    std::optional<double> size;
    std::optional<double> minThickness;
    /// One width for every line, and no fills.
    std::optional<double> pen;
    /// How many levels of detail, from 2 up.
    std::optional<int> lods;
    /// Without them a mesh has vertex colours alone, and no cards, wind, tints or ground; and points have no colours.
    bool textures = true;
    /// Without them a drawing is for one pen.
    bool hiddenLines = true;

    bool operator==(const ExportOptions&) const = default;

    /// With a triangle budget the default is High, so that the budget is the limit.
    [[nodiscard]] ExportDetail chosenDetail() const {
        return detail.value_or(triangles ? ExportDetail::High : ExportDetail::Medium);
    }
    [[nodiscard]] std::optional<double> chosenPen() const { return hiddenLines ? pen : pen.value_or(defaultPen); }
};

/// An asset is a mesh with textures and levels of detail.
enum class ExportKind : std::uint8_t { Asset, Mesh, Print, Drawing, Table, Text };

struct ExportFormat {
    /// In lower case, without the dot.
    std::string_view extension;
    std::string_view purpose;
    ExportKind kind;
    /// Returns what the file holds, in words.
    std::string (*write)(ExportJob& job);
    /// In millimetres; 0 if the format has no real size.
    double defaultSize = 0;
    /// For a model that is made of points; null if the format cannot hold them.
    std::string (*writePoints)(ExportJob& job) = nullptr;

    [[nodiscard]] bool hasTriangles() const {
        return kind == ExportKind::Asset || kind == ExportKind::Mesh || kind == ExportKind::Print;
    }
};

std::span<const ExportFormat> exportFormats();

/// Null if there is none. Case and a leading dot are ignored.
const ExportFormat* findExportFormat(std::string_view extension);

/// What a drawing is cropped to.
struct ExportView {
    Camera camera;
    double aspect = 1;
};

struct ExportRequest {
    const ExportFormat* format = nullptr;
    /// `-` is standard output.
    std::filesystem::path path;
    /// It may be null for a format of the Text kind.
    std::shared_ptr<const Scene> scene;
    /// What the scene grew from.
    std::string text;
    /// For a model with no `name` setting.
    std::string name;
    /// Without one, the view that the scene opens with.
    std::optional<ExportView> view;
    ExportOptions options;
    /// Its memory limit and stop token hold for the export too.
    GrowthOptions limits;
    /// Called with fractions from 0 to 1.
    std::function<void(double)> progress;
    /// Where the files that the text names come from.
    FileAccess files;
};

/// A budget with which the plants of a textured mesh keep their look. A curve or a tiling needs all its triangles, and
/// has none.
std::optional<std::uint64_t> suitableBudget(const Scene& scene);

/// Writes the file whole or not at all, and returns what it holds, as in "12,400 triangles". Throws Cancelled, and
/// std::runtime_error with a message for the user.
std::string exportScene(const ExportRequest& request);

} // namespace linden
