#include "base/nearest.hpp"

#include "base/ascii.hpp"

#include <algorithm>
#include <numeric>
#include <vector>

namespace linden {
namespace {

/// Counts insertions, deletions, replacements and swaps of neighbours (optimal string alignment).
std::size_t editDistance(std::string_view a, std::string_view b) {
    std::vector<std::size_t> older(b.size() + 1);
    std::vector<std::size_t> old(b.size() + 1);
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (std::size_t i = 1; i <= a.size(); ++i) {
        older.swap(old);
        old.swap(row);
        row[0] = i;
        for (std::size_t j = 1; j <= b.size(); ++j) {
            row[j] = std::min({old[j] + 1, row[j - 1] + 1, old[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                row[j] = std::min(row[j], older[j - 2] + 1);
            }
        }
    }
    return row.back();
}

} // namespace

std::optional<std::string_view> nearestWord(std::string_view word, std::span<const std::string_view> candidates) {
    std::optional<std::string_view> nearest;
    std::size_t tooFar = 2 + std::min<std::size_t>(word.size() / 5, 2);
    for (const std::string_view candidate : candidates) {
        if (word.size() >= candidate.size() + tooFar) {
            continue;
        }
        if (const std::size_t distance = editDistance(lowerCase(word), lowerCase(candidate)); distance < tooFar) {
            nearest = candidate;
            tooFar = distance;
        }
    }
    return nearest;
}

} // namespace linden
