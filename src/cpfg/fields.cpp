#include "cpfg/fields.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cmath>

namespace linden::cpfg {
namespace {

constexpr std::string_view fieldSeparators = " \t\r\n\f\v\x1a";
constexpr double largestField = 1e30;

} // namespace

std::string_view FieldReader::advance(std::size_t count) {
    const std::string_view passed = rest_.substr(0, count);
    job_->spend(passed.size() + 1);
    for (const char c : passed) {
        Location& at = place_.location;
        at = c == '\n' ? Location{at.line + 1, 1} : Location{at.line, at.column + 1};
    }
    rest_.remove_prefix(passed.size());
    return passed;
}

bool FieldReader::done() {
    advance(rest_.find_first_not_of(fieldSeparators));
    return rest_.empty();
}

TextPlace FieldReader::place() {
    done();
    return place_;
}

bool FieldReader::accept(std::string_view spelling) {
    return !done() && rest_.starts_with(spelling) && !advance(spelling.size()).empty();
}

std::string_view FieldReader::word() {
    done();
    return advance(rest_.find_first_of(fieldSeparators));
}

std::string_view FieldReader::line() {
    done();
    return advance(rest_.find_first_of("\r\n"));
}

std::optional<double> FieldReader::maybeNumber() {
    constexpr std::size_t longest = 100;
    done();
    const std::string_view digits = rest_.substr(rest_.starts_with('+') ? 1 : 0, longest);
    double value = 0;
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
    if (error != std::errc{} || !(std::abs(value) <= largestField)) {
        return std::nullopt;
    }
    advance(end - rest_.data());
    return value;
}

void FieldReader::fail(const std::string& message) {
    job_->fail(place(), message);
}

void FieldReader::expect(std::string_view spelling) {
    if (!accept(spelling)) {
        fail(fmt::format("expected '{}' here{}", spelling, done() ? ", and the file ends" : ""));
    }
}

double FieldReader::number() {
    const std::optional<double> value = maybeNumber();
    if (!value) {
        fail(fmt::format("expected a number here{}", done() ? ", and the file ends" : ""));
    }
    return *value;
}

int FieldReader::count(int least, int most, std::string_view what) {
    const TextPlace start = place();
    const int value = toInt(number());
    if (value < least || value > most) {
        job_->fail(start, fmt::format("the number of {} must be from {} to {}", what, least, most));
    }
    return value;
}

glm::dvec3 FieldReader::point() {
    return glm::dvec3{number(), number(), number()};
}

} // namespace linden::cpfg
