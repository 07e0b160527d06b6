#pragma once

#include "formats/export/geometry/skeleton.hpp"
#include "formats/export/geometry/surface_mesh.hpp"

#include <functional>
#include <span>

namespace linden {

/// What a textured mesh asks of its branches.
struct BranchChoice {
    /// Which stems to mesh; all if it is empty. The parent of one that is kept is kept.
    std::vector<bool> kept;
    /// Called with the first stem of each branch, and the vertices that were made for it.
    std::function<void(std::uint32_t, std::span<SurfaceVertex>)> finish;

    [[nodiscard]] bool keeps(std::uint32_t stem) const { return stem != noStem && (kept.empty() || kept[stem]); }
};

/// For each stem, the longest way from its start to a tip.
std::vector<float> spansOf(const Skeleton& skeleton);

/// Adds one continuous tube for each branch, from its fork to its tip; a side branch starts inside its parent. With
/// no mesh it only counts. It takes a step of the job for each stem.
MeshSize meshBranches(const Skeleton& skeleton, const MeshTolerances& tolerances, SurfaceMesh* mesh, ExportJob& job,
                      const BranchChoice& choice = {});

} // namespace linden
