#pragma once

#include "cpfg/preprocess.hpp"
#include "cpfg/systems.hpp"

namespace linden::cpfg {

/// Throws ModelError at the first mistake, and for a model that would run a program or write a file.
CpfgSystems parseSystems(CpfgJob& job, const ExpandedText& text);

} // namespace linden::cpfg
