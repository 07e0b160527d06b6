#pragma once

#include "scene/kinds/chaos_game.hpp"
#include "scene/kinds/fractal.hpp"

#include <stop_token>

namespace linden {

/// The attractor of an iterated function system.
class Ifs final : public Fractal {
public:
    /// Throws ModelError, for maps that diverge too, and Cancelled.
    Ifs(const Grammar& grammar, const std::stop_token& stop);

    void forEachPoint(const std::function<void(const glm::dvec3&)>& visit) const override;

    ChaosGame game;
    /// Of the game that gives its points, from the first of `starts`.
    Key pointsKey;
    /// Points all over the attractor, for games to start from.
    std::vector<GamePoint> starts;
    /// The file sets `points`. Otherwise a picture takes as many as its pixels need.
    bool countIsFixed;

private:
    void checkShrinking();
};

} // namespace linden
