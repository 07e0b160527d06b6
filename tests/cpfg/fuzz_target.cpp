#include "fuzz_target.hpp"

#include "cpfg/cpfg_model.hpp"
#include "model/own_shape.hpp"

#include <map>

namespace linden::cpfg {
namespace {

void ensure(bool holds, const char* failure) {
    if (!holds) {
        throw std::logic_error(failure);
    }
}

void checkGrownModel(const CpfgModel& grown) {
    const Model& model = grown.model;
    for (const Joint& joint : model.root().joints) {
        ensure(std::isfinite(glm::length(glm::dvec3(joint.position)) + joint.width + joint.reach),
               "a joint is not finite");
        ensure(grown.colors.empty() || joint.color < static_cast<float>(grown.colors.size()), "a colour is missing");
    }
    for (const Shape& shape : model.root().shapes) {
        ensure(std::isfinite(glm::length(glm::dvec3(shape.position)) + shape.size + shape.reach +
                             glm::length(shape.rotation)),
               "a shape is not finite");
    }
    for (const auto& shape : model.ownShapes) {
        ensure(std::isfinite(shape->radius + shape->shownArea), "a surface is not finite");
    }
    for (const PolygonMesh& mesh : model.polygons) {
        ensure(std::isfinite(mesh.area), "a mesh is not finite");
        for (const std::uint32_t index : mesh.triangles) {
            ensure(index < mesh.vertices.size(), "a triangle has no vertex");
        }
    }
}

} // namespace

bool exerciseCpfg(std::string_view bytes) {
    constexpr std::string_view mark = "\n=== ";
    const std::string_view text = bytes.substr(0, bytes.find(mark));
    std::map<std::string, std::string> files;
    std::vector<std::string> names;
    for (bytes.remove_prefix(text.size()); !bytes.empty();) {
        bytes.remove_prefix(mark.size());
        const std::string_view file = bytes.substr(0, bytes.find(mark));
        const std::size_t nameEnd = std::min(file.find('\n'), file.size());
        files[names.emplace_back(file.substr(0, nameEnd))] = file.substr(std::min(nameEnd + 1, file.size()));
        bytes.remove_prefix(file.size());
    }
    const auto read = [&](const std::string& name) {
        return files.contains(name) ? std::optional(files[name]) : std::nullopt;
    };
    const CpfgRequest request{.text = text,
                              .fileName = "a.l",
                              .folder = {read, [&] { return names; }},
                              .memoryLimit = 1U << 20U,
                              .threads = 1};
    try {
        const CpfgModel grown = growCpfg(request);
        checkGrownModel(grown);
        const Ordinal last{ThingKind::Shape, grown.model.root().shapes.size() - 1};
        ensure(grown.model.root().shapes.empty() || !traceCpfg(request, last).ancestors.empty(),
               "a shape has no origin");
        return true;
    } catch (const ModelError& error) {
        for (const Diagnostic& diagnostic : error.diagnostics()) {
            ensure(diagnostic.location.line >= 1 && diagnostic.location.line <= std::ranges::count(text, '\n') + 2,
                   "a message is outside the file");
        }
        return false;
    }
}

} // namespace linden::cpfg

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    linden::cpfg::exerciseCpfg({reinterpret_cast<const char*>(data), size});
    return 0;
}
