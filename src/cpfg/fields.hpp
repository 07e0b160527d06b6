#pragma once

#include "cpfg/job.hpp"

#include <glm/vec3.hpp>

namespace linden::cpfg {

/// Reads the words and numbers of a side file, or of one line of a view. Blanks and newlines part them.
class FieldReader {
public:
    FieldReader(CpfgJob& job, FileId file) : FieldReader(job, job.bytes(file), {file}) {}
    FieldReader(CpfgJob& job, std::string_view text, TextPlace start) : job_(&job), rest_(text), place_(start) {}

    bool done();
    TextPlace place();
    bool accept(std::string_view spelling);
    /// Empty at the end.
    std::string_view word();
    /// The rest of the line on which the next field stands.
    std::string_view line();
    /// Reads nothing unless a number comes next.
    std::optional<double> maybeNumber();

    /// These throw ModelError unless they find what they are named for.
    void expect(std::string_view spelling);
    double number();
    int count(int least, int most, std::string_view what);
    glm::dvec3 point();
    [[noreturn]] void fail(const std::string& message);

private:
    std::string_view advance(std::size_t count);

    CpfgJob* job_;
    std::string_view rest_;
    TextPlace place_;
};

} // namespace linden::cpfg
