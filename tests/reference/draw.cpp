#include "reference/reference.hpp"

#include <glm/gtc/quaternion.hpp>

#include <algorithm>
#include <cmath>

namespace linden::reference {
namespace {

struct State {
    glm::dvec3 position{0};
    /// Its columns are -L, H and U.
    glm::dmat3 frame{1};
    double step = 1;
    double width = 1;
    double elasticity = 0;
    double color = 0;
    double reach = 0;
    /// The segment that ends here, and how deep in brackets it was drawn.
    std::optional<std::size_t> segment;
    std::size_t segmentDepth = 0;
};

class Turtle {
public:
    explicit Turtle(const Grammar& grammar)
        : grammar_(grammar), angle_(setting("angle", 90)), stepScale_(setting("step scale", 0.9)),
          widthScale_(setting("width scale", 0.7)), tropism_(grammar.settings.numbers("tropism", *grammar.iterations)) {
        at_ = {.step = setting("step", 1), .width = setting("width", 1), .elasticity = setting("elasticity", 0)};
        rotate(at_.frame[2], setting("heading", 90) - 90);
    }

    Picture run(const Word& word) && {
        int hidden = 0;
        for (const Module& module : word) {
            const std::string& symbol = grammar_.symbols[module.symbol];
            if (hidden > 0) {
                hidden += symbol == "[" ? 1 : symbol == "]" ? -1 : 0;
            } else if (symbol == "%") {
                hidden = 1;
            }
            if (hidden == 0 && (symbol.size() == 1 || symbol[0] == '~')) {
                obey(symbol[0], module.arguments);
            }
        }
        picture_.end = at_.position;
        return std::move(picture_);
    }

private:
    [[nodiscard]] double setting(std::string_view key, double fallback) const {
        return grammar_.settings.number(key, *grammar_.iterations).value_or(fallback);
    }

    void rotate(const glm::dvec3& axis, double degrees) {
        at_.frame = glm::mat3_cast(glm::angleAxis(glm::radians(degrees), glm::normalize(axis))) * at_.frame;
    }

    void obey(char symbol, const std::vector<double>& arguments) {
        const auto argumentOr = [&](double fallback) { return arguments.empty() ? fallback : arguments[0]; };
        const double angle = argumentOr(angle_);
        // clang-format off
        switch (symbol) {
        case 'F': case 'G': case 'f': case 'g': forward(symbol, argumentOr(at_.step)); break;
        case '+': rotate(at_.frame[2], angle); break;
        case '-': rotate(at_.frame[2], -angle); break;
        case '^': rotate(at_.frame[0], angle); break;
        case '&': rotate(at_.frame[0], -angle); break;
        case '/': case '>': rotate(at_.frame[1], angle); break;
        case '\\': case '<': rotate(at_.frame[1], -angle); break;
        case '|': rotate(at_.frame[2], 180); break;
        case '$': level(); break;
        case '[': saved_.push_back(at_); break;
        case ']': at_ = saved_.back(); saved_.pop_back(); break;
        case '!': at_.width = argumentOr(at_.width * widthScale_); break;
        case '"': at_.step *= argumentOr(stepScale_); break;
        case '\'': at_.color = argumentOr(at_.color + 1); break;
        case '_': at_.elasticity = argumentOr(at_.elasticity); break;
        case '{': polygons_.emplace_back(); break;
        case '.': recordVertex(); break;
        case '}': fill(); break;
        case '~': picture_.figures.push_back({at_.position, at_.frame, argumentOr(at_.step), at_.color}); break;
        default: break;
        }
        // clang-format on
    }

    void level() {
        const glm::dvec3 left = glm::cross({0, 1, 0}, at_.frame[1]);
        if (glm::length(left) > 1e-9) {
            at_.frame = {-glm::normalize(left), at_.frame[1], glm::cross(at_.frame[1], glm::normalize(left))};
        }
    }

    void forward(char symbol, double length) {
        const glm::dvec3 from = at_.position;
        at_.position += at_.frame[1] * length;
        at_.reach += std::abs(length);
        if (symbol == 'F' || symbol == 'f') {
            recordVertex();
        }
        if (symbol == 'f' || symbol == 'g') {
            at_.segment.reset();
            return;
        }
        if (at_.segment) {
            std::optional<double>& next = picture_.segments[*at_.segment].nextWidth;
            if (!next || at_.width * (at_.segmentDepth == saved_.size() ? 1.5 : 1) >= *next) {
                next = at_.width;
            }
        }
        at_.segment = picture_.segments.size();
        at_.segmentDepth = saved_.size();
        picture_.segments.push_back({from, at_.position, at_.width, at_.color, at_.reach});
        picture_.branches = picture_.branches || !saved_.empty();
        if (!tropism_.empty()) {
            const glm::dvec3 axis =
                glm::cross(at_.frame[1], glm::normalize(glm::dvec3(tropism_[0], tropism_[1], tropism_[2])));
            if (glm::length(axis) > 0) {
                rotate(axis, glm::degrees(at_.elasticity * glm::length(axis)));
            }
        }
    }

    void recordVertex() {
        if (!polygons_.empty()) {
            polygons_.back().push_back(at_.position);
        }
    }

    void fill() {
        if (!polygons_.empty()) {
            if (polygons_.back().size() >= 3) {
                picture_.figures.push_back({.color = at_.color, .vertices = polygons_.back()});
            }
            polygons_.pop_back();
        }
    }

    const Grammar& grammar_;
    double angle_;
    double stepScale_;
    double widthScale_;
    std::vector<double> tropism_;
    State at_;
    std::vector<State> saved_;
    std::vector<std::vector<glm::dvec3>> polygons_;
    Picture picture_;
};

} // namespace

Picture draw(const Grammar& grammar, const Word& word) {
    return Turtle(grammar).run(grammar.meanings.empty() ? word : applyMeanings(grammar, word));
}

} // namespace linden::reference
