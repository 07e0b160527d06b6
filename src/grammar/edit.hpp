// Changes to one value in a model's text that leave its comments and layout as they are. They work on text with
// mistakes in it too, and on pasted layouts.
#pragma once

#include "grammar/parse.hpp"

#include <array>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace linden {

/// Rewrites the setting's value, or adds a line for it beside the other settings.
std::string withSetting(std::string_view text, std::string_view key, std::string_view value);
std::string withoutSetting(std::string_view text, std::string_view key);

/// Rewrites the param's value and keeps its range. Text without that param is returned as it is.
std::string withParam(std::string_view text, std::string_view name, double value);

/// Rewrites the file of `shape NAME = FILE`, or adds that line.
std::string withShape(std::string_view text, std::string_view name, std::string_view file);
std::string withoutShape(std::string_view text, std::string_view name);

/// The `envelope` line's shape and then its sizes, as they are written. Empty if there is no such line.
std::vector<std::string> envelopePieces(std::string_view text);
std::string withEnvelopePieces(std::string_view text, const std::vector<std::string>& pieces);

/// The two numbers of a curve's point, as they are written.
using WrittenPoint = std::array<std::string, 2>;

/// Empty if there is no such curve, or one of its points is not two numbers. The others then change nothing.
std::vector<WrittenPoint> curvePoints(std::string_view text, std::string_view name);
std::string withCurvePoint(std::string_view text, std::string_view name, std::size_t index, const WrittenPoint& point);
/// `index` is the place that it takes.
std::string withNewCurvePoint(std::string_view text, std::string_view name, std::size_t index,
                              const WrittenPoint& point);
std::string withoutCurvePoint(std::string_view text, std::string_view name, std::size_t index);

/// Text that means by itself what `text` means with the overrides.
std::string withOverrides(std::string_view text, const Overrides& overrides);

enum class FileRole : std::uint8_t { Image, Envelope, Shape, MixEntry };

/// A name in the text that stands for a file, or, in a mix, may do.
struct FileName {
    std::string name;
    FileRole role = FileRole::Image;
};

std::vector<FileName> fileNamesIn(std::string_view text);
/// Replaces each of those by what `rename` returns for it.
std::string withFilesRenamed(std::string_view text, const std::function<std::string(const FileName&)>& rename);

} // namespace linden
