#include "render/impostor_tables.hpp"

namespace linden {

void ImpostorTables::update(const PreparedScene& prepared) {
    treeCount_ = prepared.scene->plantings.size();
    if (impostors_ != prepared.impostors) {
        impostors_.clear();
        constexpr std::size_t texelsEach =
            std::size_t{Impostor::elevations} * Impostor::azimuths * Impostor::pixelsPerView / 2;
        std::vector<glm::vec4> bounds(prepared.impostors.size());
        pictures_.resize(std::max<std::size_t>(bounds.size() * (1 + texelsEach), 1), 0);
        for (std::size_t i = 0; i < bounds.size(); ++i) {
            if (const auto& impostor = prepared.impostors[i]) {
                bounds[i] = {impostor->bounds, 0, 0};
                pictures_.write(bounds.size() + i * texelsEach, std::as_bytes(std::span(impostor->pixels)));
            }
        }
        if (!bounds.empty()) {
            pictures_.write(0, std::as_bytes(std::span(bounds)));
        }
        impostors_ = prepared.impostors;
    }
    if (trees_ != prepared.treeHierarchy && !impostors_.empty()) {
        trees_.reset();
        std::vector<std::uint32_t> order = prepared.treeHierarchy->order;
        order.resize(order.size() / 4 * 4 + 4);
        order_.assign(std::as_bytes(std::span(order)), GL_STATIC_DRAW);
        trees_ = prepared.treeHierarchy;
    }
}

void ImpostorTables::bind(const Shader& program) const {
    pictures_.bind(program, "impostors", 0);
    order_.bind(program, "treeOrder", 1);
    program.set("treeCount", static_cast<int>(treeCount_));
    program.set("specimenCount", static_cast<int>(impostors_.size()));
}

PatchBuffer makeImpostorQuads() {
    return {std::array<std::uint16_t, 6>{0, 1, 2, 2, 1, 3}, 4, PlantHierarchy::groupSize};
}

} // namespace linden
