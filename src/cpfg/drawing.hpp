// What cpfg's turtle drew, in its order. How a thing is best stored depends on the size and the flatness of the whole,
// so the Model is made afterward.
#pragma once

#include "cpfg/surfaces.hpp"
#include "model/model.hpp"

namespace linden::cpfg {

inline constexpr std::uint32_t noMark = ~std::uint32_t{0};

enum class MarkKind : std::uint8_t { Line, Sphere, Sheet };

struct Mark {
    MarkKind kind = MarkKind::Line;
    /// From 1; 0 for none.
    int texture = 0;
    int color = 0;
    /// For a generalised cylinder, the colour at the end of its span; otherwise the same.
    int laterColor = 0;
    /// The line that it grows from.
    std::uint32_t anchor = noMark;
    /// That of the module that drew it.
    std::uint32_t origin = 0;
    /// How many brackets are open, and the fewest that were since the mark before.
    std::uint32_t depth = 0;
    std::uint32_t leastDepth = 0;
    float reach = 0;
    glm::vec3 position{0};
    /// A line's width at its start, a sphere's diameter or a sheet's scale.
    float size = 1;

    glm::vec3 end{0};
    float endWidth = 0;
    /// How often the texture has repeated where a line starts.
    float textureRepeats = 0;
    glm::quat rotation{1, 0, 0, 0};
    /// An index into CpfgDrawing::sheets.
    std::uint32_t sheet = 0;
    /// For a surface, the piece that it shows.
    const SurfaceShape::Piece* piece = nullptr;
};

struct CpfgDrawing {
    std::deque<Mark> marks;
    std::deque<SheetMesh> sheets;
    /// Counted as cpfg's turtle would.
    ModelStats stats;
};

} // namespace linden::cpfg
