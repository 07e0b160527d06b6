#include "base/files.hpp"
#include "cli/commands.hpp"
#include "grammar/kinds.hpp"
#include "scene/kinds/fractal.hpp"
#include "scene/scene.hpp"

#include <nlohmann/json.hpp>

namespace linden {
namespace {

using Json = nlohmann::ordered_json;

/// Adding zero turns -0 into 0.
Json toJson(const glm::dvec3& point) {
    return {point.x + 0.0, point.y + 0.0, point.z + 0.0};
}

} // namespace

void runStats(const ModelSource& source) {
    const auto scene = buildScene(source);
    const ModelStats& stats = scene->stats;
    Json json;
    const double fraction = scene->grammar.iterationFraction;
    json["iterations"] = fraction > 0 ? Json(stats.iterations + fraction) : Json(stats.iterations);
    json["seed"] = stats.seed;
    json["modules"] = stats.modules;
    json["segments"] = stats.segments;
    json["length"] = stats.length;
    json["shapes"] = stats.shapes;
    json["polygons"] = stats.polygons;
    json["bounds"] = nullptr;
    if (stats.bounds) {
        json["bounds"]["min"] = toJson(stats.bounds->min);
        json["bounds"]["max"] = toJson(stats.bounds->max);
    }
    json["end"] = toJson(stats.end);
    json["kind"] = kindOf(scene->grammar).name;
    json["points"] = scene->fractal ? scene->fractal->pointCount : 0;
    if (const auto& forest = scene->forest) {
        json["trees"] = forest->trees;
        json["closest_trunks"] = forest->closestTrunks ? Json(*forest->closestTrunks) : Json();
    }
    if (scene->undergrowth) {
        json["undergrowth"] = scene->undergrowth->plants.size();
    }
    writeStandardOutput(json.dump() + '\n');
}

} // namespace linden
