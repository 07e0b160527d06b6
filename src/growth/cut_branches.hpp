// The setting `cut branches`, which names segments by their ancestry.
#pragma once

#include "base/thing_id.hpp"
#include "grammar/settings.hpp"

#include <span>
#include <string>
#include <vector>

namespace linden {

/// In order. Throws ModelError for a name that is not one.
std::vector<ThingId> readCutBranches(const Settings& settings);

/// The setting's value with these added.
std::string withCutBranches(const Settings& settings, std::span<const ThingId> segments);

} // namespace linden
