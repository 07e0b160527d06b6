// The general route's drawing, for a word that carries ids or shares of a step, or that is coloured by light.
#include "growth/ancestry.hpp"
#include "growth/interpreter.hpp"
#include "turtle/routes.hpp"
#include "turtle/turtle.hpp"

namespace linden {
namespace {

/// The leaves within one branch of this order resemble each other.
constexpr std::size_t boughDepth = 2;

class TrackingTurtle {
public:
    TrackingTurtle(const Program& program, const TurtleSettings& settings, const GrowthOptions& options,
                   const Word& word)
        : program_(program), word_(word), buffer_(hardByteLimit(options)),
          turtle_(settings, settings.start, buffer_.part, buffer_.polygonPool),
          budget_{options.stop, hardWorkLimit(options)}, meter_(budget_),
          interpreter_(program, word, meter_, [this](const Item& item, const double* arguments, const Item& written) {
              draw(item, arguments, written);
          }) {
        buffer_.part.reserve(static_cast<double>(word.size()) + 1, 0);
    }

    TurtleOutput run() && {
        std::size_t depth = 0;
        for (position_ = 0; position_ < word_.size(); ++position_) {
            const Action action = program_.items[word_.items[position_]].action;
            if (action == Action::Push && ++depth <= boughDepth && !word_.ids.empty()) {
                boughs_.at(depth) = word_.ids[position_];
            }
            depth -= action == Action::Pop && depth > 0 ? 1 : 0;
            bough_ = boughs_.at(std::min(depth, boughDepth));
            interpreter_.skipTo(position_ + 1);
        }
        turtle_.totals.modules = word_.size();
        TurtleOutput output{{}, std::move(buffer_.polygonPool), turtle_.totals, turtle_.state.position};
        Part& part = output.parts.emplace_back(std::move(buffer_.part).toPart());
        part.jointIds = std::move(jointIds_);
        part.shapeIds = std::move(shapeIds_);
        part.foliageIndices = std::move(foliageIndices_);
        output.presences = std::move(presences_);
        return output;
    }

private:
    void draw(const Item& item, const double* arguments, const Item& written) {
        const bool segment = drawsSegment(item.action);
        if (!segment && item.action != Action::Shape && item.action != Action::ClosePolygon) {
            turtle_(item, arguments);
            return;
        }
        if (program_.features.has(Feature::LightColors)) {
            turtle_.state.color = light();
        }
        turtle_(item, arguments);
        const std::size_t joints = buffer_.part.joints.size();
        if (segment && !word_.presences.empty()) {
            // A joint that the turtle moved to counts for nothing.
            presences_.resize(joints, 0);
            presences_.back() = static_cast<float>(interpreter_.presence());
        }
        if (word_.ids.empty()) {
            return;
        }
        const ThingId id = thingIdOf(word_.ids[position_], written);
        if (segment) {
            jointIds_.resize(joints, id ^ 1U);
            jointIds_.back() = id;
        } else if (shapeIds_.size() < buffer_.part.shapes.size()) {
            shapeIds_.push_back(id);
            if (growsByStep(program_.features)) {
                constexpr std::uint64_t own = (1U << foliageRunBits) - 1;
                foliageIndices_.push_back(static_cast<std::uint32_t>((bough_ >> 32U & ~own) | (id & own)));
            }
        }
    }

    /// What a rule would sense here. The leaves of one node ask once.
    float light() {
        if (litPlace_ != interpreter_.turtle().position) {
            litPlace_ = interpreter_.turtle().position;
            interpreter_.sense({.turtle = true, .light = true}, senses_.data());
        }
        return static_cast<float>(senses_[static_cast<std::size_t>(Sense::Light)]);
    }

    const Program& program_;
    const Word& word_;
    GeometryBuffer buffer_;
    Turtle turtle_;
    WorkBudget budget_;
    WorkMeter meter_;
    Interpreter interpreter_;

    std::size_t position_ = 0;
    /// The ids of the open brackets, by depth, and of the one that counts.
    std::array<ModuleId, boughDepth + 1> boughs_{};
    ModuleId bough_ = 0;
    std::optional<glm::dvec3> litPlace_;
    std::array<double, senseCount> senses_{};

    std::vector<ThingId> jointIds_{0};
    std::vector<ThingId> shapeIds_;
    std::vector<std::uint32_t> foliageIndices_;
    std::vector<float> presences_;
};

} // namespace

TurtleOutput drawTracked(const Program& program, const TurtleSettings& settings, const GrowthOptions& options,
                         const Word& word) {
    return TrackingTurtle(program, settings, options, word).run();
}

} // namespace linden
