#include "base/ascii.hpp"
#include "base/files.hpp"
#include "cli/commands.hpp"
#include "cli/progress_line.hpp"
#include "formats/export/video.hpp"
#include "formats/portable_files.hpp"
#include "grammar/edit.hpp"

#include <fmt/core.h>

#include <cstdio>

namespace linden {
namespace {

const ExportFormat& chooseFormat(const ExportCommand& command) {
    const std::string wanted = command.format.value_or(command.output.extension().string());
    if (const ExportFormat* format = findExportFormat(wanted)) {
        return *format;
    }
    if (videoKindOf(command.output) || lowerCase(wanted) == ".png") {
        throw UsageError("pictures and films come from 'linden render'; for a film, add --frames N");
    }
    std::string known;
    for (const ExportFormat& format : exportFormats()) {
        known += fmt::format("{}{}", known.empty() ? "" : ", ", format.extension);
    }
    throw UsageError(command.format
                         ? fmt::format("there is no format '{}'; use one of {}", wanted, known)
                         : fmt::format("cannot tell the format of '{}'; end its name in, or give --format, one of {}",
                                       command.output.string(), known));
}

/// An option that did nothing would pass for one that worked.
void checkOptions(const ExportOptions& options, const ExportFormat& format) {
    const auto check = [&](bool given, std::string_view flag, bool applies) {
        if (given && !applies) {
            throw UsageError(
                fmt::format("{} has no meaning for .{}; see 'linden export --help'", flag, format.extension));
        }
    };
    check(options.detail.has_value(), "--detail", format.hasTriangles());
    check(options.triangles.has_value(), "--triangles", format.hasTriangles());
    check(options.size.has_value(), "--size", format.defaultSize > 0);
    check(options.minThickness.has_value(), "--min-thickness", format.kind == ExportKind::Print);
    check(options.pen.has_value(), "--pen", format.kind == ExportKind::Drawing);
    check(!options.hiddenLines, "--no-hidden-lines", format.kind == ExportKind::Drawing);
    check(!options.textures, "--no-textures", format.hasTriangles() || format.writePoints != nullptr);
    check(options.lods.has_value(), "--lods", format.kind == ExportKind::Asset);
    if (options.lods && !options.textures) {
        throw UsageError("--lods needs textures for its cards and its billboard; leave out --no-textures");
    }
}

std::string exportWithProgress(ExportRequest request) {
    ProgressLine line("Exporting");
    request.progress = [&line](double fraction) { line.show(fraction); };
    return exportScene(request);
}

} // namespace

void runExport(const ModelSource& source, const ExportCommand& command) {
    const ExportFormat& format = chooseFormat(command);
    checkOptions(command.options, format);
    if (command.output != "-") {
        checkWritable(command.output);
    } else if (format.hasTriangles() && outputIsTerminal()) {
        throw UsageError("a mesh would garble the terminal; redirect the output, or name a file after -o");
    }
    ExportRequest request{.format = &format,
                          .path = command.output,
                          .name = source.name,
                          .options = command.options,
                          .limits = source.growth,
                          .files = source.files};
    if (format.kind == ExportKind::Text) {
        // A model need not be small enough to grow for its text to be saved.
        printDiagnostics(source, parseGrammar(source.text, source.overrides).warnings);
        request.text = withOverrides(source.text, source.overrides);
        if (!keepsFilesBeside(command.output) && !(source.files.embedded.empty() && source.files.picked.empty())) {
            fmt::print(stderr,
                       "linden: warning: this is the text alone; to keep its files too, name a file after -o\n");
        }
    } else {
        request.scene = buildScene(source);
    }
    const std::string contents = exportWithProgress(request);
    if (errorsGoToTerminal() && command.output != "-") {
        std::fprintf(stderr, "%s: %s\n", command.output.c_str(), contents.c_str());
    }
}

} // namespace linden
