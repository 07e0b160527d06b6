#pragma once

#include "base/thing_id.hpp"
#include "growth/envelope.hpp"
#include "growth/turtle_settings.hpp"

#include <optional>

namespace linden {

/// What it takes to follow the turtle through a word while the model grows.
struct Environment {
    TurtleSettings turtle;
    std::optional<Envelope> envelope;
    /// The segments at which branches are cut off, in order.
    std::vector<ThingId> cuts;
};

} // namespace linden
