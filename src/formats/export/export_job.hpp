// What every writer needs: progress, cancelling, refusal of what is too large, and a file that appears whole.
#pragma once

#include "base/file_set.hpp"
#include "formats/export/export.hpp"

#include <fmt/core.h>

#include <bit>
#include <cmath>

namespace linden {

/// A buffered writer of text and binary values.
class ByteWriter {
public:
    explicit ByteWriter(const ByteSink& sink) : sink_(sink) {}

    void write(std::string_view bytes);

    template <class... Values>
    void print(fmt::format_string<Values...> pattern, Values&&... values) {
        printPacked(pattern, fmt::make_format_args(values...));
    }

    /// The value's own bytes.
    template <class Value>
    void put(const Value& value) {
        static_assert(std::endian::native == std::endian::little, "binary formats are little-endian");
        write({reinterpret_cast<const char*>(&value), sizeof value});
    }

    void flush();

private:
    void printPacked(fmt::string_view pattern, fmt::format_args values);

    const ByteSink& sink_;
    std::string pending_;
};

struct ExportEstimate {
    /// As in "12,400 triangles".
    std::string contents;
    double fileBytes = 0;
    double memoryBytes = 0;
    /// The format's limit.
    double maxFileSize = HUGE_VAL;
};

class ExportJob {
public:
    explicit ExportJob(const ExportRequest& wanted) : request(wanted) {}

    const ExportRequest& request;

    [[nodiscard]] const Scene& scene() const { return *request.scene; }
    /// The model's, on one line.
    [[nodiscard]] std::string name() const;
    /// The longest side in millimetres.
    [[nodiscard]] double size() const { return request.options.size.value_or(request.format->defaultSize); }
    [[nodiscard]] bool toStandardOutput() const { return request.path == "-"; }

    /// Throws, with the estimate, if the format, the memory limit or the disk has no room for it.
    void checkLimits(const ExportEstimate& estimate) const;
    [[noreturn]] void refuseAsEmpty() const;

    /// The next `steps` calls of `step` take the progress from where it is to `until`.
    void beginStage(double until, double steps);
    /// Throws Cancelled.
    void step() {
        constexpr std::uint64_t stepsPerReport = 2048;
        if (++steps_ % stepsPerReport == 0) {
            report();
        }
    }

    /// Throws Cancelled. Unlike `step`, any thread may call it.
    void checkStop() const;

    /// The file and those that go `beside` it appear together.
    void save(const std::function<void(ByteWriter&)>& fill, std::vector<FileToWrite> beside = {});

private:
    void report();

    double shown_ = 0;
    double stageStart_ = 0;
    double stageEnd_ = 0;
    double stageSteps_ = 1;
    std::uint64_t steps_ = 0;
};

} // namespace linden
