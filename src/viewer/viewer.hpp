#pragma once

#include "base/model_files.hpp"
#include "grammar/parse.hpp"
#include "growth/options.hpp"
#include "viewer/platform/window.hpp"

#include <filesystem>
#include <memory>
#include <optional>
#include <string>

namespace linden {

struct Collection;

struct ViewerOptions {
    std::string text;
    Overrides overrides;
    /// The preset's name or the file's stem, which screenshots are named after.
    std::string name;
    /// The file that Save replaces, if any.
    std::optional<std::filesystem::path> file;
    /// The preset's name or the whole path of the file, of any kind; empty for standard input.
    std::string source;
    bool offersLastModel = false;
    /// The file of another program that the text was translated from, and which of its entries.
    std::shared_ptr<const Collection> collection;
    std::size_t entry = 0;
    std::optional<std::filesystem::path> screenshotFolder;
    bool metadata = true;
    /// Seconds, for the wind.
    double time = 0;
    GrowthOptions growth;
    FileAccess files;
};

/// Opens the window, and returns when it is closed. Throws NoDisplay, or std::runtime_error for any other failure.
void runViewer(const ViewerOptions& options);

} // namespace linden
