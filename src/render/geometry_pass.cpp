#include "render/geometry_pass.hpp"

#include "render/gl/attributes.hpp"
#include "render/gl/target.hpp"
#include "render/lighting.hpp"
#include "scene/motion.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace linden {
namespace {

constexpr GLuint batchAttribute = 3;

struct ShaderFiles {
    std::string_view vertex;
    std::string_view fragment;
    std::string_view define;

    bool operator==(const ShaderFiles&) const = default;
};

ShaderFiles shadersOf(Primitive primitive) {
    switch (primitive) {
    case Primitive::PolygonTriangle:
        return {"polygon.vert", "flat_shaded.frag", ""};
    case Primitive::Ribbon:
        return {"ribbon.vert", "ribbon.frag", ""};
    case Primitive::LeafQuad:
    case Primitive::LeafTriangle:
        return {"shape.vert", "flat_shaded.frag", "FLAT_SHADED"};
    case Primitive::OwnLongRun:
    case Primitive::OwnShortRun:
        return {"own_shape.vert", "own_shape.frag", ""};
    case Primitive::Splat:
        return {"splat.vert", "flat_shaded.frag", ""};
    case Primitive::Stroke:
        return {"stroke.vert", "stroke.frag", ""};
    case Primitive::FlatSprayCard:
        return {"leaf.vert", "leaf.frag", "SPRAY FLAT_SHADED"};
    case Primitive::SprayCard:
        return {"leaf.vert", "leaf.frag", "SPRAY"};
    case Primitive::BladeCard:
        return {"leaf.vert", "leaf.frag", "BLADE"};
    case Primitive::BladeMesh:
        return {"leaf.vert", "leaf.frag", "BLADE FINE"};
    case Primitive::ShootCards:
        return {"leaf.vert", "leaf.frag", "SHOOT"};
    case Primitive::ShootNeedles:
        return {"leaf.vert", "leaf.frag", "NEEDLES"};
    case Primitive::SprayTwig:
        return {"leaf.vert", "leaf.frag", "TWIG"};
    default:
        return isCylinder(primitive)
                   ? ShaderFiles{"cylinder.vert", "cylinder.frag", isSwollen(primitive) ? "SWOLLEN" : ""}
                   : ShaderFiles{"shape.vert", "shape.frag", ""};
    }
}

/// Whether the two differ in no more than their template meshes.
bool sharesProgram(const DrawState& a, const DrawState& b) {
    return shadersOf(a.primitive) == shadersOf(b.primitive) && a.bark == b.bark && a.barkDetail == b.barkDetail &&
           a.leaf == b.leaf;
}

} // namespace

void ResidentScene::show(std::shared_ptr<const Scene> scene) {
    if (!prepared || prepared->scene != scene) {
        std::shared_ptr<const PreparedScene> next = prepareScene(std::move(scene), std::exchange(prepared, nullptr));
        geometry.setScene(next);
        buffers.update(next);
        impostors.update(*next);
        ownShapes.update(*next->scene);
        prepared = std::move(next);
    }
}

DepthRange clipDepths(DepthRange found, const Scene& scene, const View& view) {
    if (found.nearest > found.farthest) {
        return {1, 2};
    }
    if (view.orthographic) {
        const double room = 0.01 * (found.farthest - found.nearest) + 1e-4 * std::abs(found.farthest) + 1e-9;
        return {found.nearest - room, found.farthest + room};
    }
    const double width = scene.specimens.front().model->width;
    const double closest = std::min(0.02, std::min(0.004 * scene.specimenSize, 0.2 * width) * view.scale);
    const double nearest = std::max({0.99 * found.nearest, closest, 2e-6 * found.farthest, 1e-12});
    // The light pass tells things from the sky by their stored depth, so that must stay clear of the far plane's.
    return {nearest, 2 * std::max(found.farthest, nearest)};
}

void setSampleUniforms(const Shader& program, const Scene& scene, const View& view, const GeometrySample& sample) {
    const auto [nearest, farthest] = sample.depths;
    program.set("clipFromDraw", view.clipFromDraw(sample.depths, sample.jitter));
    program.set("drawFromView", glm::mat3(view.worldFromView));
    program.set("perspective", view.orthographic ? 0.0F : 1.0F);
    program.set("pixelsPerUnit", static_cast<float>(view.pixelsPerUnit()));
    program.set("depthFromFragment",
                view.orthographic ? glm::vec3(0, farthest - nearest, nearest) : glm::vec3{1, 0, 0});
    program.set("sampleIndex", sample.index);
    program.set("wind", static_cast<float>(scene.wind));
    program.set("windPhases", Wind::phasesAt(sample.time));
    program.set("previousWindPhases", Wind::phasesAt(sample.previousTime));
}

void GeometryPass::prepare(const LodSelection& selection, const View& view, double trianglesPerSlice) {
    view_ = view;
    pin_.reset();
    pin_ = scene_.geometry.upload(selection);
    const bool growing = scene_.prepared->scene->growth < 1;
    std::vector<glm::uvec2> batches;
    states_.clear();
    slices_.assign(1, {});
    double room = trianglesPerSlice;
    for (const BatchGroup& group : batchesOf(selection)) {
        DrawState& state = states_.emplace_back(group.state);
        // Any cylinder may hold the growing tip, which needs a cap.
        state.primitive = growing ? withCaps(state.primitive) : state.primitive;
        for (std::size_t sizeClass = 0; sizeClass < batchSizeCount; ++sizeClass) {
            const std::vector<glm::uvec2>& list = group.batches[sizeClass];
            const std::uint32_t copies = batchSize(sizeClass);
            for (std::size_t done = 0; done < list.size();) {
                if (room <= 0) {
                    slices_.emplace_back();
                    room = trianglesPerSlice;
                }
                const auto triangles = static_cast<double>(copies * trianglesOf(state.primitive));
                const auto count = static_cast<std::size_t>(
                    std::min(static_cast<double>(list.size() - done), std::ceil(room / triangles)));
                slices_.back().push_back({states_.size() - 1, copies, batches.size() + done, count});
                room -= static_cast<double>(count) * triangles;
                done += count;
            }
            batches.insert(batches.end(), list.begin(), list.end());
        }
    }
    impostors_.assignWords(selection.impostors);
    undergrowthReach_ = selection.undergrowthReach;
    placements_.assign(std::as_bytes(std::span(selection.placements)), GL_STREAM_DRAW);
    glBindBuffer(GL_ARRAY_BUFFER, batches_.name());
    glBufferData(GL_ARRAY_BUFFER, std::ssize(std::as_bytes(std::span(batches))), batches.data(), GL_STREAM_DRAW);
    checkGl();
}

void GeometryPass::useProgram(const DrawState& state, GeometryTarget target, const GeometrySample& sample) {
    const Scene& scene = *scene_.prepared->scene;
    const Primitive primitive = state.primitive;
    ShaderFiles files = shadersOf(primitive);
    std::string defines = fmt::format("{} {} {} {}", placements_.shaderDefine(), files.define,
                                      scene.wind > 0 ? "WIND" : "", scene.growth < 1 ? "GROWTH" : "");
    defines += scene.morphs() ? " MORPH" : "";
    const bool bark = state.bark && target == GeometryTarget::GBuffer;
    if (bark) {
        defines += state.barkDetail == BarkDetail::Near ? " BARK DEEP" : " BARK";
        defines += state.bark->style().roughFoot > 0 ? " ROUGH_FOOT" : "";
    } else if (target == GeometryTarget::DepthOnly) {
        files.fragment = isCutOut(primitive) || isOwnShape(primitive) ? files.fragment : "depth_only.frag";
        defines += " DEPTH_ONLY";
    } else if (target == GeometryTarget::Flat) {
        files.fragment = primitive == Primitive::Stroke ? files.fragment : "fill.frag";
        defines += " UNLIT";
    }
    const Shader& program = gpu_.shaders.use(files.vertex, files.fragment, defines);
    if (bark) {
        gpu_.surfaces.bindBark(program, *state.bark, state.barkDetail, sample.hurried);
    } else if (isFoliage(primitive)) {
        gpu_.surfaces.bindFoliage(program, state.leaf, primitive);
    }
    program.set("towardSun", glm::vec3(worldFromSun(scene.look)[2]));
    // A stroke smooths its own edges.
    GeometrySample own = sample;
    own.jitter = primitive == Primitive::Stroke ? glm::vec2{0} : sample.jitter;
    setSampleUniforms(program, scene, view_, own);
    scene_.geometry.pool().table().bind(program, "chunks", 0);
    placements_.bind(program, "placements", 1);
    scene_.buffers.bind(program, view_, 5);
    program.set("halfSize", glm::vec2(view_.size) / 2.0F);
    program.set("thinnestStroke", sample.thinnestStroke);
    if (isOwnShape(primitive)) {
        scene_.ownShapes.bind(program, 2);
    }
    if (isCylinder(primitive)) {
        // A shadow is cast by a tube's far side, so that its lit side cannot shade itself.
        glEnable(GL_CULL_FACE);
        glCullFace(target == GeometryTarget::DepthOnly ? GL_FRONT : GL_BACK);
    } else {
        glDisable(GL_CULL_FACE);
    }
}

void GeometryPass::drawImpostors(GeometryTarget target, const GeometrySample& sample) {
    const Scene& scene = *scene_.prepared->scene;
    const Shader& program =
        gpu_.shaders.use("impostor.vert", "impostor.frag",
                         fmt::format("{} {} {}", placements_.shaderDefine(), scene.wind > 0 ? "WIND" : "",
                                     target == GeometryTarget::DepthOnly ? "DEPTH_ONLY" : ""));
    setSampleUniforms(program, scene, view_, sample);
    scene_.buffers.bind(program, view_, 5);
    scene_.impostors.bind(program);
    program.set("undergrowthReach", undergrowthReach_);
    impostors_.draw();
}

void GeometryPass::draw(std::size_t slice, GeometryTarget target, const GeometrySample& sample) {
    if (target == GeometryTarget::Flat) {
        glEnable(GL_BLEND);
        glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    } else {
        glEnable(GL_DEPTH_TEST);
        glDepthFunc(GL_LESS);
    }
    glEnable(GL_PROGRAM_POINT_SIZE);
    const DrawState* bound = nullptr;
    for (const DrawCall& call : slices_[slice]) {
        const DrawState& state = states_[call.state];
        if (bound != &state) {
            if (bound == nullptr || !sharesProgram(*bound, state)) {
                useProgram(state, target, sample);
            }
            bound = &state;
            gpu_.meshes.bind(state.primitive);
            glBindBuffer(GL_ARRAY_BUFFER, batches_.name());
            glEnableVertexAttribArray(batchAttribute);
            glVertexAttribDivisor(batchAttribute, 1);
        }
        glVertexAttribIPointer(batchAttribute, 2, GL_UNSIGNED_INT, 0,
                               bufferOffset(call.firstBatch * sizeof(glm::uvec2)));
        PrimitiveMeshes::draw(state.primitive, call.copies, call.batches);
    }
    if (slice + 1 == slices_.size() && !impostors_.empty()) {
        drawImpostors(target, sample);
    }
    // A software renderer fills pixels on other cores, but only once it is told to begin.
    glFlush();
}

} // namespace linden
