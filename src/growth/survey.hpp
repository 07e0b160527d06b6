#pragma once

#include "growth/interpreter.hpp"
#include "growth/stretches.hpp"

namespace linden {

/// One walk of the turtle through a word, which finds its shadows and where the modules stand whose rules sense.
/// It keeps its memory from one word to the next.
class Survey {
public:
    struct Station {
        std::size_t position;
        Pose pose;
    };

    /// Meanings sense full light meanwhile. Throws OverLimit and Cancelled.
    void run(const Program& program, const Word& word, int threads, WorkBudget& budget);

    [[nodiscard]] const SkyLight& sky() const { return sky_; }
    /// In order: those of the stretch that holds `position`, from there on.
    [[nodiscard]] std::span<const Station> stationsFrom(std::size_t position) const;

private:
    std::vector<Stretch> stretches_;
    /// By stretch.
    std::vector<ShadowCasters> casters_;
    std::vector<BulkVector<Station>> stations_;
    SkyLight sky_;
};

/// Whether a meaning that senses light may leave the turtle elsewhere than a Survey found it.
bool lightMovesTurtle(const Program& program);

} // namespace linden
