#include "cpfg/job.hpp"

#include "base/ascii.hpp"
#include "base/cancel.hpp"

#include <fmt/core.h>

namespace linden::cpfg {
namespace {

constexpr std::size_t maxLookups = 1000;
constexpr std::size_t maxWarnings = 20;
constexpr std::uint64_t workBetweenChecks = 1U << 16U;

std::string inAscii(std::string_view text, std::size_t longest) {
    std::string plain(text.substr(0, longest));
    std::ranges::replace_if(
        plain, [](char c) { return c != '\t' && (c < ' ' || c > '~'); }, '?');
    return plain;
}

std::string_view lineAt(std::string_view text, int line) {
    for (; line > 1 && !text.empty(); --line) {
        text.remove_prefix(std::min(text.find('\n'), text.size() - 1) + 1);
    }
    return text.substr(0, text.find_first_of("\r\n"));
}

} // namespace

CpfgJob::CpfgJob(const CpfgRequest& request) : request_(request) {
    files_.push_back({request.fileName, std::string(request.text)});
}

std::optional<FileId> CpfgJob::read(const std::string& name, TextPlace place) {
    for (FileId file = 1; file < files_.size(); ++file) {
        if (files_[file].name == name) {
            return file;
        }
    }
    if (++lookups_ > maxLookups) {
        fail(place, fmt::format("a model may ask for at most {} files", maxLookups));
    }
    std::optional<std::string> bytes;
    try {
        bytes = request_.folder.read ? request_.folder.read(name) : std::nullopt;
    } catch (const std::runtime_error& error) {
        fail(place, error.what());
    }
    if (!bytes) {
        return std::nullopt;
    }
    running = place;
    keep(bytes->size());
    files_.push_back({name, std::move(*bytes), place});
    return static_cast<FileId>(files_.size() - 1);
}

std::optional<FileId> CpfgJob::find(std::string_view name, TextPlace place) {
    if (inAscii(name, 255).size() != name.size() || name.find('\0') != std::string_view::npos) {
        fail(place, fmt::format("{} cannot be the name of a file", excerpt(name)));
    }
    spend(10 * files_.size());
    if (const std::optional<FileId> file = read(std::string(name), place)) {
        return file;
    }
    for (const std::string& other : fileNames()) {
        if (other != name && lowerCase(other) == lowerCase(name)) {
            warn(place, fmt::format("there is no file {}, so {} is read", excerpt(name), excerpt(other)));
            return read(other, place);
        }
    }
    return std::nullopt;
}

std::optional<FileId> CpfgJob::open(std::string_view name, TextPlace place) {
    const std::optional<FileId> file = find(name, place);
    if (!file) {
        warn(place, fmt::format("the model's folder has no file {}; it is drawn without", excerpt(name)));
    }
    return file;
}

std::vector<std::string> CpfgJob::fileNames() const {
    return request_.folder.list ? request_.folder.list() : std::vector<std::string>();
}

Location CpfgJob::inMainText(TextPlace place) const {
    while (place.file != 0) {
        place = files_[place.file].namedAt;
    }
    return place.location;
}

Diagnostic CpfgJob::describe(Severity severity, TextPlace place, const std::string& message) const {
    Diagnostic diagnostic{severity, inMainText(place), message};
    if (place.file != 0) {
        const File& file = files_[place.file];
        const bool binary = file.bytes.find('\0') != std::string::npos;
        diagnostic.elsewhere = {inAscii(file.name, 255), place.location,
                                binary ? "" : inAscii(lineAt(file.bytes, place.location.line), 1000)};
    }
    return diagnostic;
}

void CpfgJob::fail(TextPlace place, const std::string& message) const {
    std::vector<Diagnostic> all{describe(Severity::Error, place, message)};
    // A missing file may be the cause.
    all.insert(all.end(), warnings_.begin(), warnings_.end());
    throw ModelError(std::move(all));
}

void CpfgJob::warn(TextPlace place, const std::string& message) {
    spend(100);
    if (warnings_.size() < maxWarnings && std::ranges::count(warnings_, message, &Diagnostic::message) == 0) {
        warnings_.push_back(describe(Severity::Warning, place, message));
    }
}

void CpfgJob::checkWork() {
    throwIfStopped(request_.stop);
    if (work_ > request_.memoryLimit / 2) {
        fail(running, "this model takes too long to grow; use fewer steps or a lower 'maximum depth', or raise the "
                      "limit with --max-memory");
    }
    nextCheck_ = work_ + workBetweenChecks;
}

void CpfgJob::refuseSize() const {
    fail(running, fmt::format("this model needs more than {} MB; use fewer steps or a lower 'maximum depth', or raise "
                              "the limit with --max-memory",
                              request_.memoryLimit >> 20U));
}

std::string excerpt(std::string_view text) {
    return fmt::format("'{}'", inAscii(text, 60));
}

} // namespace linden::cpfg
