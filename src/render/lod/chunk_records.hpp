#pragma once

#include "render/lod/chunk.hpp"
#include "render/lod/record_morph.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

namespace linden {

/// The records of a chunk that is being baked, sorted into runs.
class ChunkRecords {
public:
    /// Set for a model that morphs, each of whose records is then stored as a pair.
    std::optional<RecordMorph> morph;

    /// `variant` is as in PrimitiveRun.
    template <class Record>
    void add(Primitive primitive, const Record& record, std::uint8_t variant = 0) {
        auto list = std::ranges::find_if(
            lists_, [&](const List& each) { return each.primitive == primitive && each.variant == variant; });
        if (list == lists_.end()) {
            list = lists_.insert(list, {primitive, variant});
        }
        const auto store = [&](const Record& each) {
            const auto texels = std::bit_cast<std::array<Texel, sizeof(Record) / sizeof(Texel)>>(each);
            list->texels.insert(list->texels.end(), texels.begin(), texels.end());
        };
        if (morph) {
            std::ranges::for_each(morph->pairOf(record), store);
        } else {
            store(record);
        }
    }

    /// With interleaved sets of splats, of which a frame draws one. They must be paired already.
    [[nodiscard]] Chunk chunkOf(LodLevel level, std::span<const SplatRecord> splats, std::uint32_t sets) const {
        Chunk chunk{level};
        for (const List& list : lists_) {
            append(chunk, {list.primitive, list.variant}, std::as_bytes(std::span(list.texels)));
        }
        append(chunk, {Primitive::Splat, 0, sets}, std::as_bytes(splats));
        return chunk;
    }

private:
    using Texel = std::array<std::uint32_t, 4>;

    struct List {
        Primitive primitive;
        std::uint8_t variant;
        std::vector<Texel> texels;
    };

    void append(Chunk& chunk, PrimitiveRun run, std::span<const std::byte> bytes) const {
        if (bytes.empty()) {
            return;
        }
        const std::size_t texels = bytes.size() / sizeof(Texel);
        run.firstTexel = static_cast<std::uint32_t>(chunk.texels.size());
        run.paired = morph.has_value();
        run.count = static_cast<std::uint32_t>(texels / texelsOf(run.primitive) / run.stride / (run.paired ? 2 : 1));
        chunk.texels.resize(run.firstTexel + texels);
        std::memcpy(&chunk.texels[run.firstTexel].x, bytes.data(), bytes.size());
        chunk.runs.push_back(run);
        chunk.triangles += run.count * trianglesOf(run.primitive);
    }

    std::vector<List> lists_;
};

} // namespace linden
