#pragma once

#include "growth/environment.hpp"
#include "growth/sky_light.hpp"
#include "growth/word.hpp"

#include <functional>
#include <memory>

namespace linden {

constexpr bool movesTurtle(Action action) {
    return drawsSegment(action) || action == Action::Move || action == Action::MoveOffPolygon;
}
constexpr bool hasSize(Action action) {
    return movesTurtle(action) || action == Action::Shape;
}

/// The first argument that gives a module which is only partly there its share of its effect; empty if it needs none.
std::optional<double> partialAmount(const TurtleState& turtle, const Item& item, const double* arguments,
                                    Presence presence);

/// The part of the turtle's state that can be sensed.
struct Pose {
    glm::dvec3 position;
    glm::dvec3 heading;
    glm::dvec3 left;
    glm::dvec3 up;
};

inline Pose poseOf(const TurtleState& turtle) {
    return {turtle.position, turtle.heading, turtle.left, turtle.up};
}

/// Writes what is sensed there, indexed by Sense, but for the iteration. With no `sky`, all light is full.
void senseAt(const Pose& pose, const Environment& environment, const SkyLight* sky, const SenseUse& wanted,
             double* values, WorkMeter& meter);

class ShadowCasterCollector;
class Survey;

/// Follows the turtle through a word of a program that has an Environment. It answers senses, and passes on what is to
/// be drawn: meanings applied, a partial step's shares taken, and what is cut or pruned left out. Its own turtle goes
/// on through what is left out, so a bud past the envelope senses that it is outside.
class Interpreter {
public:
    /// `item` may be an altered copy of the program's item `written`.
    using Visitor = std::function<void(const Item& item, const double* arguments, const Item& written)>;

    /// The kinds of module that `stopAtEach` can stop at.
    enum class Stop : std::uint8_t { Nowhere, Query, SensingRule };

    /// The word casts the shadows that `light` senses.
    Interpreter(const Program& program, const Word& word, WorkMeter& meter, Visitor visit = {});

    /// In place of the word's own shadows. With null, meanings sense full light.
    void useSky(const SkyLight* sky) {
        sky_ = sky;
        skyIsSet_ = true;
    }

    /// Starts at that module, having read only the path to it. What is drawn from there on goes to `casters`, if any.
    /// It is not for an Interpreter with a Visitor.
    void jumpTo(std::size_t position, ShadowCasterCollector* casters = nullptr);
    /// Reads on up to `last`, and calls `visit(position)` before each module of that kind.
    void stopAtEach(Stop kind, std::size_t last, const std::function<void(std::size_t)>& visit);
    /// Reads on through the word, up to that module.
    void skipTo(std::size_t position) { stopAtEach(Stop::Nowhere, position, {}); }
    /// Reads a module that need not be the word's.
    void read(const Module& module, Presence presence = {});

    /// Writes what is sensed where the turtle stands, indexed by Sense, but for the iteration.
    void sense(const SenseUse& wanted, double* values);
    [[nodiscard]] const TurtleState& turtle() const { return turtle_; }
    /// For the Visitor: the share of its size that the item has, part of the way through a step.
    [[nodiscard]] double presence() const { return presence_; }

private:
    struct Saved {
        Saved(const TurtleState& state, double factor) : turtle(state), remaining(factor) {}

        TurtleState turtle;
        double remaining;
    };

    void obey(const Item& written, const double* arguments, Presence presence);
    void obeyAltered(const Item& written, const double* arguments, std::optional<double> amount);
    /// Draws and follows a symbol that the word does not hold.
    void obeyAdded(std::string_view spelling, double amount);
    void draw(const Item& item, const double* arguments, const Item& written);
    void follow(const Item& item, const double* arguments);
    void obeyWhole(const Item& item, const double* arguments);
    void pass(const Item& item, const double* arguments, const Item& written);

    const Program& program_;
    const Environment& environment_;
    const Word& word_;
    WorkMeter* meter_;
    Visitor visit_;
    ShadowCasterCollector* casters_ = nullptr;
    /// Whether it keeps track of what is cut and pruned.
    bool draws_;
    /// Null unless that prunes.
    const Envelope* pruningEnvelope_;
    /// Only what is drawn is cut by hand: the plant grows on as if it were whole.
    std::span<const ThingId> cuts_;
    std::size_t next_ = 0;
    /// The position of the module that is being read.
    std::size_t reading_ = 0;
    double presence_ = 1;
    TurtleState turtle_;
    /// The factor on sizes in a branch that a partial step is cutting off.
    double remaining_ = 1;
    std::vector<Saved> saved_;
    CutFilter cut_;
    bool skyIsSet_ = false;
    const SkyLight* sky_ = nullptr;
    /// Made when light is first sensed, unless a sky is set.
    std::shared_ptr<Survey> survey_;
    /// A meaning's arguments, and then its senses.
    std::vector<double> bound_;
};

} // namespace linden
