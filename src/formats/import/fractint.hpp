// Fractint's `.l` collections, as read by version 20 (lsys.c, lsysf.c, and scan_entries in prompts1.c).
#pragma once

#include "formats/import/foreign_system.hpp"
#include "formats/import/foreign_text.hpp"
#include "formats/import/import.hpp"

namespace linden {

struct FractintEntry {
    /// In upper case, since Fractint ignores case.
    ForeignSystem system;
    /// How many turns make a circle.
    int directions = 0;
    Location start;
};

/// If so, there is at least one entry to find.
bool looksLikeFractint(Lines lines);

/// Their names and places.
std::vector<CollectionEntry> findFractintEntries(Lines lines);

/// Takes the lines of one entry. Throws ModelError with the reason for declining it.
FractintEntry readFractint(Lines lines);

Translation translateFractint(const FractintEntry& entry, std::string_view name);

} // namespace linden
