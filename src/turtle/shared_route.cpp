#include "growth/expander.hpp"
#include "turtle/routes.hpp"
#include "turtle/turtle.hpp"

#include <bit>
#include <deque>
#include <map>
#include <memory>
#include <tuple>
#include <unordered_map>

namespace linden {
namespace {

/// A piece with no more things than this is copied, which costs the renderer less than placing it.
constexpr std::size_t smallPiece = 64;
/// A float holds a place this many sizes from the origin to a ten-thousandth of a size.
constexpr double farAway = 1024;
constexpr std::uint64_t costOfAPiece = 200;
constexpr std::uint64_t costOfACopy = 4;

/// What a module draws, starting at the origin.
struct Piece {
    Sketch sketch;
    Tally tally;
    Pen end;

    [[nodiscard]] bool drawsNothing() const {
        return sketch.joints.size() == 1 && sketch.shapes.empty() && sketch.placements.empty();
    }
};

using PieceKey = std::vector<std::uint64_t>;

struct PieceHash {
    std::size_t operator()(const PieceKey& words) const {
        Key key{};
        for (const std::uint64_t word : words) {
            key = childKey(key, word);
        }
        return static_cast<std::size_t>(key);
    }
};

/// A turtle and the piece that it is drawing.
struct Easel {
    Sketch sketch;
    Turtle turtle;

    Easel(const TurtleSettings& settings, const Pen& start, Outlines& outlines, std::uint64_t mostBytes)
        : sketch(mostBytes), turtle(settings, start, sketch, outlines) {}
};

class SharedBuilder {
public:
    SharedBuilder(const Program& program, const TurtleSettings& settings, const GrowthOptions& options,
                  std::uint64_t effort)
        : program_(program), settings_(settings), mostBytes_(options.memoryLimit), budget_{options.stop, effort},
          meter_(budget_), outlines_(mostBytes_), colorsShift_(!program.traits.uses(Action::SetColor)) {}

    Drawing run() && {
        Easel easel(settings_, settings_.start, outlines_, mostBytes_);
        drawSuccessor(easel, axiomOf(program_), 0);
        const Piece& root = pieces_[finish(easel)];
        return {usedParts(), std::move(outlines_), root.tally, root.end.position, true};
    }

private:
    void drawSuccessor(Easel& easel, const Application& applied, int step) {
        meter_.add(applied.production->cost);
        forEachProduct(program_, applied, [&](const Item& item, const double* arguments) {
            const bool draws =
                item.action == Action::Draw || item.action == Action::DrawOffPolygon || item.action == Action::Shape;
            if (item.inert && (!draws || easel.turtle.inPolygon() || easel.sketch.placements.empty())) {
                drawInert(easel, item, arguments);
            } else if (easel.turtle.inPolygon()) {
                drawUnshared(easel, {&item, arguments}, step);
            } else {
                use(easel, pieceFor({&item, arguments}, item.inert ? program_.iterations : step, easel.turtle.pen));
            }
        });
    }

    [[gnu::noinline]] static void drawInert(Easel& easel, const Item& item, const double* arguments) {
        ++easel.turtle.tally.modules;
        easel.turtle(item, arguments);
    }

    /// What adds vertices to a polygon that another module opened is no part by itself.
    [[gnu::noinline]] void drawUnshared(Easel& easel, const Module& module, int step) {
        auto draw = [&](const Item& item, const double* arguments) {
            meter_.add(2 * costOfACopy);
            easel.turtle(item, arguments);
        };
        Expander expander(program_, draw, meter_);
        expander.grow(module, step);
        easel.turtle.tally.modules += expander.modules();
    }

    std::uint32_t pieceFor(const Module& module, int step, const Pen& pen) {
        const float color = colorsShift_ ? 0 : pen.color;
        key_.assign({module.item->type, static_cast<std::uint64_t>(step), std::bit_cast<std::uint64_t>(pen.step),
                     std::bit_cast<std::uint32_t>(pen.width), std::bit_cast<std::uint32_t>(color)});
        for (std::size_t index = 0; index < module.item->argumentCount; ++index) {
            key_.push_back(std::bit_cast<std::uint64_t>(module.arguments[index]));
        }
        meter_.add(10);
        if (const auto found = known_.find(key_); found != known_.end()) {
            return found->second;
        }
        PieceKey key = key_;
        const auto easel = std::make_unique<Easel>(settings_, Pen{.step = pen.step, .width = pen.width, .color = color},
                                                   outlines_, mostBytes_);
        const ModuleType& type = program_.types[module.item->type];
        meter_.add(costOfAPiece + type.cost);
        const Application applied = step < program_.iterations ? chooseRule(type, module.arguments, {}) : Application{};
        if (applied.production != nullptr) {
            drawSuccessor(*easel, applied, step + 1);
        } else {
            drawUnshared(*easel, module, program_.iterations);
        }
        return known_[std::move(key)] = finish(*easel);
    }

    std::uint32_t finish(Easel& easel) {
        Sketch& sketch = easel.sketch;
        for (std::size_t index = 0; index < sketch.placements.size(); ++index) {
            std::uint32_t& part = sketch.placements[index].part;
            sketch.sequels[index].forEach(
                true, [&](Leads::Lead lead, bool onAxis) { part = carriedOn(part, lead.width, onAxis); });
        }
        sketch.sequels = {};
        // A frame's error is multiplied by each level that places it, so it must not be passed on.
        Pen& end = easel.turtle.pen;
        end.heading = glm::normalize(end.heading);
        end.left = glm::normalize(glm::cross(end.up, end.heading));
        end.up = glm::cross(end.heading, end.left);
        pieces_.push_back({std::move(sketch), easel.turtle.tally, easel.turtle.pen});
        return static_cast<std::uint32_t>(pieces_.size() - 1);
    }

    /// The same piece, but its last segment leads on to one of this width instead of ending in a tip.
    std::uint32_t carriedOn(std::uint32_t original, float width, bool onAxis) {
        const std::tuple key{original, width, onAxis};
        if (const auto found = variants_.find(key); found != variants_.end()) {
            return found->second;
        }
        const auto piece = std::make_unique<Piece>(pieces_[original]);
        Sketch& sketch = piece->sketch;
        meter_.add(costOfAPiece +
                   costOfACopy * (sketch.joints.size() + sketch.shapes.size() + 4 * sketch.placements.size()));
        if (const Anchor& end = piece->end.anchor; end.placement != noPlacement) {
            std::uint32_t& part = sketch.placements[end.placement].part;
            part = carriedOn(part, width, onAxis);
        } else {
            sketch.addStub(end.joint, width, onAxis);
        }
        pieces_.push_back(std::move(*piece));
        return variants_[key] = static_cast<std::uint32_t>(pieces_.size() - 1);
    }

    [[gnu::noinline]] void use(Easel& easel, std::uint32_t index) {
        const Piece& piece = pieces_[index];
        Turtle& turtle = easel.turtle;
        Pen& pen = turtle.pen;
        const Placement where{pen.rotation(),
                              pen.position,
                              pen.reach,
                              colorsShift_ ? pen.color : 0,
                              pen.anchor.joint,
                              index,
                              static_cast<std::uint32_t>(easel.sketch.joints.size()),
                              static_cast<std::uint32_t>(easel.sketch.shapes.size())};
        if (pen.anchor.placement != noPlacement) {
            piece.sketch.leads.forEach(pen.anchor.onAxis, [&](Leads::Lead lead, bool onAxis) {
                easel.sketch.sequels[pen.anchor.placement].offer(lead, onAxis);
            });
        }
        const Anchor& end = piece.end.anchor;
        const Anchor landing = piece.drawsNothing()    ? Anchor{}
                               : suitsCopy(piece, pen) ? copy(easel, piece, where)
                                                       : place(easel, piece, where);
        if (end.joint != 0 || end.placement != noPlacement) {
            pen.anchor = landing;
        } else if (end.detached) {
            pen.anchor = {pen.anchor.joint, noPlacement, true, pen.anchor.onAxis};
        }

        Tally tally = piece.tally;
        tally.reach = piece.drawsNothing() ? 0 : tally.reach + pen.reach;
        tally.branches = tally.branches || (turtle.inBranch() && tally.segments > 0);
        turtle.tally.add(tally);
        pen.position += where.rotation * piece.end.position;
        pen.reach += piece.end.reach;
        pen.heading = where.rotation * piece.end.heading;
        pen.left = where.rotation * piece.end.left;
        pen.up = where.rotation * piece.end.up;
        pen.step = piece.end.step;
        pen.width = piece.end.width;
        pen.color = piece.end.color + where.colorShift;
    }

    static bool suitsCopy(const Piece& piece, const Pen& pen) {
        const Sketch& sketch = piece.sketch;
        const double size = sketch.shapes.empty() ? piece.tally.reach : piece.tally.reach + sketch.shapes[0].size;
        return sketch.placements.empty() && sketch.joints.size() + sketch.shapes.size() <= smallPiece &&
               glm::length(pen.position) <= farAway * size;
    }

    /// These two return where the piece's end lies in the easel's sketch.
    Anchor copy(Easel& easel, const Piece& piece, const Placement& where) {
        Sketch& sketch = easel.sketch;
        meter_.add(costOfACopy * (piece.sketch.joints.size() + piece.sketch.shapes.size()));
        const std::uint32_t start = piece.sketch.leads.empty() ? where.joint : easel.turtle.jointHere();
        const std::uint32_t offset = sketch.append(piece.sketch, start, easel.turtle.pen.anchor.onAxis);
        const auto move = [&](auto& thing) {
            thing.position = where.origin + where.rotation * glm::dvec3(thing.position);
            thing.reach = static_cast<float>(thing.reach + where.reach);
            thing.color += where.colorShift;
        };
        std::ranges::for_each(std::span(sketch.joints).subspan(offset + 1), move);
        const glm::quat turn = glm::quat_cast(glm::mat3(where.rotation));
        for (Shape& shape : std::span(sketch.shapes).subspan(where.shapesBefore)) {
            move(shape);
            shape.rotation = turn * shape.rotation;
        }
        return {piece.end.anchor.joint + offset, noPlacement, piece.end.anchor.detached};
    }

    Anchor place(Easel& easel, const Piece& piece, const Placement& where) {
        Sketch& sketch = easel.sketch;
        meter_.add(4 * costOfACopy);
        if (const Anchor& anchor = easel.turtle.pen.anchor; !anchor.detached) {
            piece.sketch.leads.forEach(anchor.onAxis, [&](Leads::Lead lead, bool onAxis) {
                sketch.addStub(anchor.joint, lead.width, onAxis);
            });
        }
        sketch.placements.push_back(where);
        sketch.sequels.emplace_back();
        const Anchor& end = piece.end.anchor;
        const bool endsOnASegment = !end.detached || end.placement != noPlacement;
        return {where.joint, endsOnASegment ? static_cast<std::uint32_t>(sketch.placements.size() - 1) : noPlacement,
                true};
    }

    /// The last piece and all that it places.
    std::vector<Part> usedParts() {
        std::vector<bool> used(pieces_.size());
        used.back() = true;
        for (std::size_t index = pieces_.size(); index-- > 0;) {
            for (const Placement& placement : pieces_[index].sketch.placements) {
                used[placement.part] = used[placement.part] || used[index];
            }
        }
        std::vector<Part> parts;
        std::vector<std::uint32_t> newIndex;
        for (std::size_t index = 0; index < pieces_.size(); ++index) {
            newIndex.push_back(static_cast<std::uint32_t>(parts.size()));
            if (used[index]) {
                for (Placement& placement : parts.emplace_back(std::move(pieces_[index].sketch).toPart()).placements) {
                    placement.part = newIndex[placement.part];
                }
            }
        }
        return parts;
    }

    const Program& program_;
    const TurtleSettings& settings_;
    std::uint64_t mostBytes_;
    WorkBudget budget_;
    WorkMeter meter_;
    Outlines outlines_;
    /// Colours only count up, so pieces that differ in their first colour alone are one piece.
    bool colorsShift_;
    std::deque<Piece> pieces_;
    PieceKey key_;
    std::unordered_map<PieceKey, std::uint32_t, PieceHash> known_;
    std::map<std::tuple<std::uint32_t, float, bool>, std::uint32_t> variants_;
};

} // namespace

bool canShare(const Program& program, const TurtleSettings& settings) {
    const Traits& traits = program.traits;
    const bool dependsOnState = std::ranges::any_of(
        std::array{Action::Level, Action::ScaleAngle, Action::Droop, Action::LevelAsLparser, Action::SwapBearing},
        [&](Action action) { return traits.uses(action); });
    return !traits.chance && !traits.needsWholeWord && traits.polygonsAreLocal && !dependsOnState &&
           !settings.tropism && !settings.pipeExponent && program.iterations <= mostSharedIterations;
}

Drawing drawShared(const Program& program, const TurtleSettings& settings, const GrowthOptions& options,
                   std::uint64_t effort) {
    return SharedBuilder(program, settings, options, effort).run();
}

} // namespace linden
