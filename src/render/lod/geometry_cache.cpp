#include "render/lod/geometry_cache.hpp"

#include "base/cancel.hpp"
#include "base/parallel.hpp"
#include "render/lod/chunk_baker.hpp"
#include "render/lod/own_shape_layout.hpp"

#include <algorithm>
#include <set>
#include <tuple>

namespace linden {
namespace {

constexpr std::size_t texelsPerMegabyte = (std::size_t{1} << 20U) / BufferTexture::texelBytes;
/// Below the first size the pool just grows. Past the second it grows only for what one view needs.
constexpr std::size_t smallPool = 24 * texelsPerMegabyte;
constexpr std::size_t largePool = 96 * texelsPerMegabyte;
/// Between the two, a chunk is kept for this many selections after its last use.
constexpr std::uint64_t selectionsKept = 60;
/// Baking a node of more things stops at their clusters, and takes no longer.
constexpr double mostThingsPerChunk = 10'000;

/// Null if none is within a factor of two in the size of its splats.
Chunk* nearestChunk(const LodNode& node, LodLevel wanted) {
    Chunk* nearest = nullptr;
    int least = 3;
    for (const auto& chunk : node.chunks) {
        if (const int steps = std::abs(chunk->level.splatExponent - wanted.splatExponent); steps < least) {
            least = steps;
            nearest = chunk.get();
        }
    }
    return nearest;
}

} // namespace

void GeometryCache::setScene(std::shared_ptr<const PreparedScene> prepared) {
    prepared_ = std::move(prepared);
    std::vector<ChunkSource> sources;
    const OwnShapeLayout ownShapes(*prepared_->scene);
    for (const Specimen& specimen : prepared_->scene->specimens) {
        sources.emplace_back(specimen, prepared_->scene->drawnInLines());
        sources.back().ownShapeTexels = ownShapes.firstTexelsOf(*specimen.model);
    }
    if (std::ranges::equal(sources, treesBySpecimen_, {}, {}, &LodTree::source)) {
        return;
    }
    treesBySpecimen_.clear();
    nodesWithChunks_.clear();
    trees_.clear();
    pool_.clear(smallPool);
    for (const ChunkSource& source : sources) {
        const auto same = std::ranges::find(trees_, source, &LodTree::source);
        treesBySpecimen_.push_back(same != trees_.end() ? &*same : &trees_.emplace_back(source));
    }
}

LodSelection GeometryCache::select(const View& view, const LodSettings& settings, const Highlight* highlight,
                                   const std::stop_token& stop) {
    LodSelection selection = selectLod(*prepared_, treesBySpecimen_, view, settings, highlight, stop);
    bake(selection, settings.mostBakedThings, stop);
    ++use_;
    selection.triangles = 0;
    for (SelectedChunk& selected : selection.chunks) {
        if (selected.chunk == nullptr) {
            selected.chunk = selected.node->chunkAt(selected.level);
        }
        if (selected.chunk == nullptr) {
            selected.chunk = nearestChunk(*selected.node, selected.level);
        }
        selected.chunk->lastUse = use_;
        selection.triangles += static_cast<double>(selected.chunk->triangles);
    }
    return selection;
}

void GeometryCache::bake(LodSelection& selection, double mostThings, const std::stop_token& stop) {
    std::vector<const SelectedChunk*> missing;
    std::set<std::tuple<const LodNode*, int, int>> listed;
    double things = 0;
    for (const SelectedChunk& selected : selection.chunks) {
        const LodNode& node = *selected.node;
        if (selected.chunk == nullptr && (things < mostThings || nearestChunk(node, selected.level) == nullptr) &&
            listed.emplace(&node, selected.level.splatExponent, selected.level.outlineBias).second) {
            missing.push_back(&selected);
            things += std::min(node.things, mostThingsPerChunk);
        }
    }
    std::vector<Chunk> baked(missing.size());
    ThreadPool::shared().forEach(missing.size(), [&](std::size_t i) {
        throwIfStopped(stop);
        baked[i] = bakeChunk(missing[i]->tree->source(), *missing[i]->node, missing[i]->level, stop);
    });
    for (std::size_t i = 0; i < missing.size(); ++i) {
        LodNode& node = *missing[i]->node;
        if (node.chunks.empty()) {
            nodesWithChunks_.push_back(&node);
        }
        node.chunks.push_back(std::make_unique<Chunk>(std::move(baked[i])));
    }
}

void GeometryCache::evictUnusedSince(std::uint64_t use) {
    for (const auto& pin : pins_) {
        if (const auto pinned = pin.lock()) {
            use = std::min(use, *pinned);
        }
    }
    for (LodNode* node : nodesWithChunks_) {
        std::erase_if(node->chunks, [&](const std::unique_ptr<Chunk>& chunk) {
            if (chunk->lastUse < use) {
                pool_.release(*chunk);
            }
            return chunk->lastUse < use;
        });
    }
    std::erase_if(nodesWithChunks_, [](const LodNode* node) { return node->chunks.empty(); });
}

std::shared_ptr<const void> GeometryCache::upload(const LodSelection& selection) {
    std::vector<Chunk*> waiting;
    const auto uploadWhatFits = [&] { std::erase_if(waiting, [&](Chunk* chunk) { return pool_.tryUpload(*chunk); }); };
    for (const SelectedChunk& selected : selection.chunks) {
        if (!selected.chunk->texels.empty()) {
            waiting.push_back(selected.chunk);
        }
    }
    std::ranges::sort(waiting);
    waiting.erase(std::unique(waiting.begin(), waiting.end()), waiting.end());
    uploadWhatFits();
    if (!waiting.empty() && pool_.capacity() >= smallPool) {
        evictUnusedSince(pool_.capacity() < largePool ? use_ - std::min(use_, selectionsKept) : use_);
        uploadWhatFits();
    }
    if (!waiting.empty() || pool_.capacity() == 0) {
        std::size_t texels = texelsPerMegabyte;
        for (const Chunk* chunk : waiting) {
            texels += chunk->texels.size();
        }
        pool_.grow(texels);
        uploadWhatFits();
    }
    std::erase_if(pins_, [](const auto& pin) { return pin.expired(); });
    auto pin = std::make_shared<const std::uint64_t>(use_);
    pins_.push_back(pin);
    return pin;
}

} // namespace linden
