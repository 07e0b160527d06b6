#include "cli/flag_values.hpp"

#include "cli/commands.hpp"
#include "grammar/setting_table.hpp"
#include "render/still.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <optional>

namespace linden {
namespace {

template <typename Number>
std::optional<Number> toNumber(std::string_view text) {
    if (text.starts_with('+')) {
        text.remove_prefix(1);
    }
    Number number{};
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
    return error == std::errc{} && end == text.data() + text.size() ? std::optional(number) : std::nullopt;
}

std::string withoutBlanks(std::string_view text) {
    const std::size_t first = text.find_first_not_of(' ');
    return first == std::string_view::npos ? ""
                                           : std::string(text.substr(first, text.find_last_not_of(' ') + 1 - first));
}

} // namespace

std::uint64_t readWholeNumber(std::string_view flag, std::string_view text, std::uint64_t low, std::uint64_t high) {
    const auto number = toNumber<std::uint64_t>(text);
    if (!number || *number < low || *number > high) {
        throw UsageError(fmt::format("{} takes a whole number from {} to {}, not '{}'", flag, low, high, text));
    }
    return *number;
}

double readNumber(std::string_view flag, std::string_view text) {
    const auto number = toNumber<double>(text);
    if (!number || !std::isfinite(*number)) {
        throw UsageError(fmt::format("{} takes a number such as 2.5, not '{}'", flag, text));
    }
    return *number;
}

std::size_t readChoice(std::string_view flag, std::string_view text, std::span<const std::string_view> names) {
    const auto found = std::ranges::find(names, text);
    if (found == names.end()) {
        throw UsageError(fmt::format("{} takes one of {}, not '{}'", flag, fmt::join(names, ", "), text));
    }
    return found - names.begin();
}

std::pair<int, int> readSize(std::string_view text) {
    const std::size_t cross = text.find_first_of("xX");
    const int width = toNumber<int>(text.substr(0, cross)).value_or(0);
    const int height = cross == std::string_view::npos ? 0 : toNumber<int>(text.substr(cross + 1)).value_or(0);
    if (std::min(width, height) < 1 || std::max(width, height) > maxPictureSide) {
        throw UsageError(
            fmt::format("--size takes WxH such as 1920x1080, each from 1 to {}, not '{}'", maxPictureSide, text));
    }
    return {width, height};
}

std::string readCamera(std::string_view text) {
    std::vector<double> numbers;
    for (std::size_t start = 0; start <= text.size();) {
        const std::size_t comma = std::min(text.find(',', start), text.size());
        numbers.push_back(readNumber("each part of --camera", withoutBlanks(text.substr(start, comma - start))));
        start = comma + 1;
    }
    const std::size_t count = numbers.size();
    if (count != 2 && count != 3 && count != 6 && count != 7) {
        throw UsageError(fmt::format("--camera takes yaw,pitch[,distance[,x,y,z[,field of view]]], not '{}'", text));
    }
    return fmt::format("{}", fmt::join(numbers, ", "));
}

std::pair<std::string, std::string> readAssignment(std::string_view flag, std::string_view text) {
    const std::size_t equals = text.find('=');
    if (equals == 0 || equals == std::string_view::npos || text.find_first_of("\r\n") != std::string_view::npos) {
        throw UsageError(fmt::format("{} takes name=value on one line, not '{}'", flag, text));
    }
    return {withoutBlanks(text.substr(0, equals)), withoutBlanks(text.substr(equals + 1))};
}

std::string readSettingKey(std::string_view text) {
    if (const SettingSpec* spec = findSetting(text)) {
        return std::string(spec->key);
    }
    const auto guess = nearestSetting(text);
    throw UsageError(fmt::format("there is no setting '{}'; {}", text,
                                 guess ? fmt::format("did you mean '{}'?", *guess) : "to change a param, use -D"));
}

void checkSettingValue(std::string_view flag, std::string_view key, const std::string& value) {
    const SettingSpec& spec = *findSetting(key);
    if (spec.type == SettingType::Choice && !findChoice(spec, value)) {
        throw UsageError(fmt::format("{} takes one of {}, not '{}'", flag, fmt::join(spec.choices, ", "), value));
    }
    const auto number = toNumber<double>(value);
    const bool numeric = spec.type == SettingType::Numbers || spec.type == SettingType::WholeNumber;
    if (numeric && number && (*number < spec.low || *number > spec.high)) {
        const bool bounded = spec.high < std::numeric_limits<double>::max();
        throw UsageError(fmt::format("{} takes a number from {} {}, not '{}'", flag, spec.low,
                                     bounded ? fmt::format("to {}", spec.high) : "up", value));
    }
}

double readMillimetres(std::string_view flag, std::string_view text) {
    const bool hasUnit = text.ends_with("mm") || text.ends_with("cm") || text.ends_with("in");
    const double unit = text.ends_with("cm") ? 10 : (text.ends_with("in") ? 25.4 : 1);
    const double length = unit * readNumber(flag, text.substr(0, text.size() - (hasUnit ? 2 : 0)));
    if (length < ExportOptions::shortest || length > ExportOptions::longest) {
        throw UsageError(fmt::format("{} takes from {} to {} millimetres, not '{}'", flag, ExportOptions::shortest,
                                     ExportOptions::longest, text));
    }
    return length;
}

MovieMotion readMotion(std::string_view text) {
    MovieMotion motion;
    for (std::size_t start = 0; start <= text.size();) {
        const std::string_view word = text.substr(start, text.find(',', start) - start);
        if (word != "turntable" && word != "growth" && word != "wind" && word != "path" && word != "season") {
            throw UsageError(fmt::format(
                "--motion takes turntable, path, growth, wind or season, or several with commas, not '{}'", word));
        }
        motion.turntable |= word == "turntable";
        motion.growth |= word == "growth";
        motion.wind |= word == "wind";
        motion.path |= word == "path";
        motion.season |= word == "season";
        start += word.size() + 1;
    }
    if (motion.turntable && motion.path) {
        throw UsageError("--motion turntable and path both move the camera; choose one of them");
    }
    return motion;
}

std::pair<int, int> readFrameRange(std::string_view text) {
    const auto frame = [](std::string_view part) {
        return static_cast<int>(readWholeNumber("each end of --frame-range A:B", part, 0, MovieOptions::maxFrames));
    };
    const std::size_t colon = text.find(':');
    const int first = frame(text.substr(0, colon));
    const int last = colon == std::string_view::npos ? first : frame(text.substr(colon + 1));
    if (last < first) {
        throw UsageError(fmt::format("--frame-range {} ends before it starts", text));
    }
    return {first, last};
}

double readFrameRate(std::string_view text) {
    const double rate = readNumber("--fps", text);
    if (rate < 0.1 || rate > 240) {
        throw UsageError(fmt::format("--fps takes from 0.1 to 240 frames a second, not '{}'", text));
    }
    return rate;
}

} // namespace linden
