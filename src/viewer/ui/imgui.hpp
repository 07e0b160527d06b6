// Dear ImGui, with its vectors convertible to and from GLM's. The viewer includes it only through this file.
#pragma once

#include <glm/vec2.hpp>

#define IM_VEC2_CLASS_EXTRA                                                                                            \
    ImVec2(const glm::vec2& other) : x(other.x), y(other.y) {}                                                         \
    operator glm::vec2() const {                                                                                       \
        return {x, y};                                                                                                 \
    }

#include <imgui.h>
#include <imgui_stdlib.h>
