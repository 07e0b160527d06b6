#include "formats/export/geometry/branch_mesh.hpp"

#include "formats/export/geometry/tube_sweep.hpp"

#include <numbers>

namespace linden {
namespace {

using std::numbers::pi;
/// The least difference of colour that is worth a ring.
constexpr double colorTolerance = 0.02;
/// In cross-sections. It bounds the memory and the time that simplifying a run takes.
constexpr std::size_t maxRunLength = 512;
/// In radians.
constexpr double goldenAngle = 2.39996;

/// Chooses the cross-sections of one branch at a time, and sweeps a tube through them.
class BranchMesher {
public:
    BranchMesher(const Skeleton& skeleton, const MeshTolerances& tolerances, SurfaceMesh* mesh, ExportJob& job,
                 const BranchChoice& choice)
        : skeleton_(skeleton), tolerances_(tolerances), mesh_(mesh), job_(job), choice_(choice) {}

    MeshSize mesh(std::uint32_t first) {
        const int sides = sidesFor(first);
        // Shells that start at one point must not share edges, or a slicer would take them for one faulty shell.
        const double twist = tolerances_.solid() ? goldenAngle * first : 0;
        TubeSweep sweep(mesh_, sides, twist);
        minRadius_ = tolerances_.thickness / 2 / std::cos(pi / sides);
        smoothCosine_ = std::cos(std::min(pi / sides, pi / 9));
        run_.clear();
        double lastLength = 0;
        for (std::uint32_t stem = first; choice_.keeps(stem); stem = skeleton_.stems()[stem].next) {
            job_.step();
            const PlacedTube placed = skeleton_.tubeOf(stem);
            const double length = placed.length();
            if (length == 0 && (!run_.empty() || choice_.keeps(skeleton_.stems()[stem].next))) {
                continue;
            }
            const CrossSection start = thickened(skeleton_.sectionAt(placed, 0));
            double clearance = 0;
            if (run_.empty()) {
                sweep.open(start, capAt(first, start));
                run_ = {start};
            } else {
                clearance = join(sweep, start, std::min(length, lastLength));
            }
            extend(placed, clearance);
            lastLength = length;
        }
        flush(sweep);
        sweep.close(run_.back());
        return sweep.size();
    }

private:
    [[nodiscard]] int sidesFor(std::uint32_t first) const {
        double radius = tolerances_.thickness / 2;
        for (std::uint32_t stem = first; choice_.keeps(stem); stem = skeleton_.stems()[stem].next) {
            radius = std::max<double>(radius, skeleton_.tubeOf(stem).tube.start.radius);
        }
        // A chord across 1/n of a circle lies about r (pi/n)^2 / 2 inside it.
        const double sides = std::ceil(pi * std::sqrt(radius / (2 * tolerances_.tolerance * tolerances_.roundness)));
        return static_cast<int>(std::clamp<double>(sides, tolerances_.solid() ? 5 : 3, TubeSweep::maxSides));
    }

    [[nodiscard]] CrossSection thickened(CrossSection section) const {
        section.radius = std::max(section.radius, minRadius_);
        return section;
    }

    [[nodiscard]] TubeCap capAt(std::uint32_t first, const CrossSection& start) const {
        const std::uint32_t parent = skeleton_.stems()[first].parent;
        if (parent == noStem) {
            // The renderer's ground hides the round end of a trunk.
            const bool planted = start.flare > 0 && start.tangent.y > 0.9 && footOf(skeleton_.model) == 0;
            return planted ? TubeCap::Flat : TubeCap::Round;
        }
        const bool hidden = !tolerances_.solid() && start.radius <= 1.01 * skeleton_.tubeOf(parent).tube.end.radius;
        return hidden ? TubeCap::None : TubeCap::Round;
    }

    void extend(const PlacedTube& placed, double clearance) {
        const CrossSection start = run_.back();
        traced_.clear();
        skeleton_.trace(placed, tolerances_.tolerance, traced_);
        for (const CrossSection& section : traced_) {
            if (&section == &traced_.back() || glm::distance(section.position, start.position) > clearance) {
                run_.push_back(thickened(section));
            }
        }
    }

    /// Carries the run on to a stem that starts at its end. Returns how far from there the next ring must keep.
    double join(TubeSweep& sweep, CrossSection start, double shorterLength) {
        const double cosine = glm::dot(run_.back().tangent, start.tangent);
        if (cosine > smoothCosine_) {
            CrossSection& end = run_.back();
            end.tangent = glm::normalize(end.tangent + start.tangent);
            end.slope = (end.slope + start.slope) / 2;
            const bool recolors = glm::distance(end.color, start.color) > colorTolerance / 4;
            if (recolors || run_.size() > maxRunLength) {
                flush(sweep);
                sweep.pass(end);
                end.color = start.color;
                if (recolors) {
                    sweep.recolor(end);
                }
                run_.erase(run_.begin(), run_.end() - 1);
            }
            return 0;
        }
        const double crease = cosine > -0.99 ? start.radius * std::sqrt((1 - cosine) / (1 + cosine)) : HUGE_VAL;
        const bool fits = crease < 0.49 * shorterLength;
        while (fits && run_.size() > 2 && glm::distance(run_.end()[-2].position, start.position) < 1.2 * crease) {
            run_.erase(run_.end() - 2);
        }
        flush(sweep);
        if (fits) {
            sweep.turn(run_.back(), start);
        } else {
            // One tube would fold through itself here, so two overlap.
            sweep.close(run_.back());
            sweep.open(start, TubeCap::Round);
        }
        run_ = {start};
        return fits ? 1.2 * crease : 0;
    }

    /// Sweeps the run, simplified to the cross-sections that its shape or colour needs (Douglas and Peucker, 1973).
    void flush(TubeSweep& sweep) const { sweepBetween(sweep, 0, run_.size() - 1); }

    void sweepBetween(TubeSweep& sweep, std::size_t first, std::size_t last) const {
        std::size_t worst = first;
        double most = 1;
        for (std::size_t index = first + 1; index < last; ++index) {
            if (const double error = errorWithout(run_[index], run_[first], run_[last]); error > most) {
                worst = index;
                most = error;
            }
        }
        if (worst != first) {
            sweepBetween(sweep, first, worst);
            sweep.pass(run_[worst]);
            sweepBetween(sweep, worst, last);
        }
    }

    /// In tolerances.
    [[nodiscard]] double errorWithout(const CrossSection& section, const CrossSection& from,
                                      const CrossSection& to) const {
        const glm::dvec3 chord = to.position - from.position;
        const double square = glm::dot(chord, chord);
        const double along =
            square > 0 ? std::clamp(glm::dot(section.position - from.position, chord) / square, 0.0, 1.0) : 0;
        const double deviation = glm::distance(section.position, from.position + chord * along) +
                                 std::abs(section.radius - glm::mix(from.radius, to.radius, along));
        // In a print, whatever grows from here must still touch the tube.
        const double tolerance =
            tolerances_.solid() ? std::min(tolerances_.tolerance, section.radius / 2) : tolerances_.tolerance;
        const glm::vec3 blend = glm::mix(from.color, to.color, static_cast<float>(along));
        return std::max(deviation / tolerance, glm::distance(section.color, blend) / colorTolerance);
    }

    const Skeleton& skeleton_;
    const MeshTolerances& tolerances_;
    SurfaceMesh* mesh_;
    ExportJob& job_;
    const BranchChoice& choice_;
    double minRadius_ = 0;
    /// A joint that turns less needs only one ring.
    double smoothCosine_ = 1;
    /// The cross-sections since the last ring, which is the first of them.
    std::vector<CrossSection> run_;
    std::vector<CrossSection> traced_;
};

} // namespace

std::vector<float> spansOf(const Skeleton& skeleton) {
    std::vector<float> spans(skeleton.stems().size());
    for (auto stem = static_cast<std::uint32_t>(spans.size()); stem-- > 0;) {
        spans[stem] += static_cast<float>(skeleton.tubeOf(stem).length());
        if (const std::uint32_t parent = skeleton.stems()[stem].parent; parent != noStem) {
            spans[parent] = std::max(spans[parent], spans[stem]);
        }
    }
    return spans;
}

MeshSize meshBranches(const Skeleton& skeleton, const MeshTolerances& tolerances, SurfaceMesh* mesh, ExportJob& job,
                      const BranchChoice& choice) {
    const std::vector<float> spans = tolerances.smallest > 0 ? spansOf(skeleton) : std::vector<float>{};
    BranchMesher mesher(skeleton, tolerances, mesh, job, choice);
    MeshSize size;
    for (std::uint32_t stem = 0; stem < skeleton.stems().size(); ++stem) {
        const bool pruned =
            !spans.empty() && spans[stem] < tolerances.smallest && skeleton.stems()[stem].parent != noStem;
        if (choice.keeps(stem) && skeleton.startsBranch(stem) && !pruned) {
            const std::size_t before = mesh != nullptr ? mesh->vertices.size() : 0;
            size.add(mesher.mesh(stem));
            if (mesh != nullptr && choice.finish) {
                choice.finish(stem, std::span(mesh->vertices).subspan(before));
            }
        }
    }
    return size;
}

} // namespace linden
