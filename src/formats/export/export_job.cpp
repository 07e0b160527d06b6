#include "formats/export/export_job.hpp"

#include "base/cancel.hpp"
#include "formats/export/plain_text.hpp"
#include "scene/scene.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace linden {
namespace {

namespace fs = std::filesystem;

double freeBytesBeside(const fs::path& path) {
    std::error_code failure;
    if (fs::is_symlink(path, failure) || fs::is_other(path, failure)) {
        return HUGE_VAL;
    }
    const fs::space_info disk = fs::space(path.has_parent_path() ? path.parent_path() : ".", failure);
    // Some network drives report no size at all.
    return failure || disk.capacity == 0 ? HUGE_VAL : static_cast<double>(disk.available);
}

} // namespace

void ByteWriter::write(std::string_view bytes) {
    constexpr std::size_t batch = 1U << 18U;
    while (pending_.size() + bytes.size() >= batch) {
        const std::size_t room = batch - pending_.size();
        pending_ += bytes.substr(0, room);
        bytes.remove_prefix(room);
        flush();
    }
    pending_ += bytes;
}

void ByteWriter::flush() {
    sink_(pending_);
    pending_.clear();
}

void ByteWriter::printPacked(fmt::string_view pattern, fmt::format_args values) {
    fmt::memory_buffer text;
    fmt::vformat_to(fmt::appender(text), pattern, values);
    write({text.data(), text.size()});
}

std::string ExportJob::name() const {
    const std::string_view given = scene().grammar.settings.text("name");
    return oneLine(given.empty() ? request.name : given);
}

void ExportJob::checkLimits(const ExportEstimate& estimate) const {
    const auto refuse = [&](const std::string& limit, std::string_view otherRemedy = {}) {
        throw std::runtime_error(fmt::format(
            "{} would make about {} of .{}, {}; use fewer iterations{}{}{}", estimate.contents,
            bytesInWords(estimate.fileBytes), request.format->extension, limit, scene().forest ? " or trees" : "",
            request.format->hasTriangles() ? ", or a triangle budget" : "", otherRemedy));
    };
    if (estimate.fileBytes > estimate.maxFileSize) {
        refuse("and the format holds " + bytesInWords(estimate.maxFileSize));
    }
    if (const double room = toStandardOutput() ? HUGE_VAL : freeBytesBeside(request.path); estimate.fileBytes > room) {
        refuse(fmt::format("and the disk has {} free", bytesInWords(room)));
    }
    if (estimate.memoryBytes > static_cast<double>(request.limits.memoryLimit)) {
        refuse(fmt::format("and take {} of memory", bytesInWords(estimate.memoryBytes)), ", or raise --max-memory");
    }
}

void ExportJob::refuseAsEmpty() const {
    throw std::runtime_error(fmt::format("there is nothing to export: the model shows nothing{}",
                                         scene().growth < 1 ? " at this stage of its growth" : ""));
}

void ExportJob::beginStage(double until, double steps) {
    stageStart_ = shown_;
    stageEnd_ = std::max(until, shown_);
    stageSteps_ = std::max(steps, 1.0);
    steps_ = 0;
    report();
}

void ExportJob::report() {
    throwIfStopped(request.limits.stop);
    shown_ = std::lerp(stageStart_, stageEnd_, std::min(static_cast<double>(steps_) / stageSteps_, 1.0));
    if (request.progress) {
        request.progress(shown_);
    }
}

void ExportJob::checkStop() const {
    throwIfStopped(request.limits.stop);
}

void ExportJob::save(const std::function<void(ByteWriter&)>& fill, std::vector<FileToWrite> beside) {
    const ByteSource source = [&](const ByteSink& sink) {
        const ByteSink stoppable = [&](std::string_view bytes) {
            throwIfStopped(request.limits.stop);
            sink(bytes);
        };
        ByteWriter writer(stoppable);
        fill(writer);
        writer.flush();
    };
    if (toStandardOutput()) {
        source(writeStandardOutput);
    } else {
        beside.insert(beside.begin(), {request.path, source});
        writeFiles(beside);
    }
}

} // namespace linden
