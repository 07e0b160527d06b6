#include "turtle/routes.hpp"

#include "base/cancel.hpp"
#include "base/parallel.hpp"
#include "model/clusters.hpp"
#include "model/extent.hpp"
#include "model/joint_clusters.hpp"
#include "model/triangulate.hpp"

#include <fmt/core.h>

#include <numeric>

namespace linden {
namespace {

/// In the pipe model, a later child takes a branch over only if it carries this many times as much. Twins differ by
/// rounding, which must not decide between them.
constexpr double loadMargin = 1.01;
/// A model no deeper than this share of its size is flat.
constexpr double flatTolerance = 1e-6;
constexpr std::size_t minPolygonsForThreads = 256;

/// The width at the start, for a file that gives none. The factors are shares of the model's size or of its mean
/// segment. Stored files depend on them.
double suitableWidth(const Model& model, double segments, bool tapers) {
    const ModelStats& stats = model.stats;
    const double size = stats.bounds ? longestSide(*stats.bounds) : 0;
    if (size <= 0) {
        return model.extent ? longestSide(*model.extent) / 100 : 0.1;
    }
    const double segment = stats.length / segments;
    if (model.branches) {
        // A trunk may be stout if its twigs are thinner; otherwise one width has to suit both.
        return tapers ? size * 0.03 : std::clamp(segment * 0.15, size * 0.002, size * 0.012);
    }
    // A curve leaves gaps between its strands, be they a step apart or long and crowded.
    const double crowding = size / std::sqrt(stats.length / size);
    // A line is drawn at least a pixel wide, but a tube of many tiny steps would be too thin to see.
    const double visible = model.flat ? 0 : size * 0.006;
    return std::min(0.3 * std::min(std::max(segment, visible), crowding), size * 0.08);
}

/// The pipe model (Shinozaki and others, 1964): a width to the power of `exponent` is in proportion to the length of
/// wood that the segment carries, its own included. The widest child then continues each branch.
void applyPipeModel(BulkVector<Joint>& joints, double trunkWidth, double exponent, const std::stop_token& stop) {
    std::vector<double> load(joints.size());
    double most = 0;
    for (std::size_t index = joints.size(); index-- > 1;) {
        const Joint& joint = joints[index];
        if (joint.kind == JointKind::Segment) {
            load[index] += glm::distance(glm::dvec3(joint.position), glm::dvec3(joints[joint.parent].position));
            most = std::max(most, load[index]);
        }
        load[joint.parent] += load[index];
    }
    for (std::uint32_t index = 1; index < joints.size() && most > 0; ++index) {
        throwIfStopped(stop);
        Joint& joint = joints[index];
        joint.width = toStored(trunkWidth * std::pow(load[index] / most, 1 / exponent));
        std::uint32_t& next = joints[joint.parent].next;
        if (joint.kind == JointKind::Segment && load[index] > load[next] * loadMargin) {
            next = index;
        }
    }
}

/// Part of the way through a step, a twig that is growing or being shed goes from its own width to that of the place
/// where it starts: the tip that it carries on, or else none. `shares` are the joints' presences at first. A segment
/// counts those that it carries too, so one within a limb keeps its width.
void narrowPartialTwigs(BulkVector<Joint>& joints, std::vector<float> shares, float tipTaper) {
    std::vector<std::uint32_t> fullestChild(shares.size(), noJoint);
    for (auto index = static_cast<std::uint32_t>(shares.size()); index-- > 1;) {
        if (fullestChild[index] != noJoint) {
            shares[index] = std::min(shares[index] + shares[fullestChild[index]], 1.0F);
        }
        std::uint32_t& fullest = fullestChild[joints[index].parent];
        if (fullest == noJoint ||
            std::pair(shares[index], joints[index].width) > std::pair(shares[fullest], joints[fullest].width)) {
            fullest = index;
        }
    }
    for (std::uint32_t index = 1; index < shares.size(); ++index) {
        Joint& joint = joints[index];
        Joint& parent = joints[joint.parent];
        if (shares[index] == 1 || joint.kind != JointKind::Segment) {
            continue;
        }
        const std::uint32_t fullest = fullestChild[joint.parent];
        const bool hasElder =
            shares[fullest] > std::max(shares[index], 0.5F) && joints[fullest].kind == JointKind::Segment;
        const bool carriesOn = parent.next == index && parent.kind == JointKind::Segment && !hasElder;
        joint.width = std::lerp(carriesOn ? parent.width * tipTaper : 0, joint.width, shares[index]);
        if (parent.next == index && hasElder && joint.width < joints[fullest].width) {
            parent.next = fullest;
        }
    }
}

void checkRange(const TurtleOutput& output, const Program& program) {
    const auto within = [](const glm::dvec3& point) { return glm::length(point) <= 4 * maxLength; };
    const std::optional<Box> shapes = output.totals.shapeBounds.box();
    const bool shapesWithin = !shapes || (within(shapes->min) && within(shapes->max));
    if (output.totals.reach > maxLength || !within(output.end) || !shapesWithin) {
        throw ModelError(program.axiom.location,
                         fmt::format("the turtle travels more than {:g} units, too far to draw; use fewer iterations "
                                     "or a shorter step, and look for a length that grows without end",
                                     maxLength));
    }
}

void measure(Model& model, const DrawTotals& totals, bool shared, const std::stop_token& stop) {
    if (shared) {
        model.stats.bounds = measureExtent(model, Measured::Segments, stop);
        model.extent =
            totals.shapes + totals.polygons > 0 ? measureExtent(model, Measured::Everything, stop) : model.stats.bounds;
    } else {
        BoundsBuilder all = totals.bounds;
        all.add(totals.shapeBounds);
        model.stats.bounds = totals.bounds.box();
        model.extent = all.box();
    }
    model.flat = totals.shapes == 0 && (!model.extent || std::max(-model.extent->min.z, model.extent->max.z) <=
                                                             flatTolerance * longestSide(*model.extent));
}

} // namespace

Model finishModel(TurtleOutput output, const Program& program, const TurtleSettings& settings,
                  const GrowthOptions& options) {
    checkRange(output, program);
    const DrawTotals& totals = output.totals;
    Model model{.parts = std::move(output.parts),
                .polygons = std::move(output.polygonPool).toMeshes(),
                .stats = {.iterations = program.iterations,
                          .iterationFraction = program.fraction,
                          .modules = totals.modules,
                          .segments = totals.segments,
                          .shapes = totals.shapes,
                          .polygons = totals.polygons,
                          .length = totals.length,
                          .end = output.end},
                .reach = totals.reach,
                .branches = totals.branches,
                .setsColors = program.features.has(Feature::ColorShift) || program.features.has(Feature::ColorIndex),
                .colorsAreLight = program.features.has(Feature::LightColors),
                .ages = growsByStep(program.features) || program.fraction > 0};
    for (const TurtleShape& own : settings.ownShapes) {
        model.ownShapes.push_back(own.definition.mesh);
    }
    measure(model, totals, output.shared, options.stop);
    if (growsByStep(program.features) && program.uses(Action::Shape)) {
        // A seedling is to look like the plant that it becomes.
        model.flat = false;
        model.branches |= program.uses(Action::Push);
    }
    parallelFor(model.polygons.size(), model.polygons.size() > minPolygonsForThreads ? options.threads : 1,
                [&](std::size_t index) { triangulate(model.polygons[index], options.stop); });

    const bool tapers = settings.pipeExponent || program.features.has(Feature::WidthScaling);
    const double segments = output.presences.empty()
                                ? static_cast<double>(totals.segments)
                                : std::accumulate(output.presences.begin(), output.presences.end(), 0.0);
    model.width = settings.start.width >= 0 ? widthOf(settings.start, settings, settings.start.step)
                                            : suitableWidth(model, segments, tapers);
    for (Part& part : model.parts) {
        if (settings.pipeExponent) {
            applyPipeModel(part.joints, model.width, *settings.pipeExponent, options.stop);
        }
    }
    if (!output.presences.empty()) {
        const bool wood = model.branches && (!model.flat || settings.pipeExponent);
        // It compares widths, so they cannot wait for the clusters to make them final.
        applyDefaultWidth(model.parts.front().joints, model.width);
        narrowPartialTwigs(model.parts.front().joints, std::move(output.presences), wood ? woodTipTaper : 1);
    }
    buildClusters(model, options.threads, options.stop);
    return model;
}

} // namespace linden
