#pragma once

#include "cpfg/cpfg_model.hpp"

#include <doctest/doctest.h>

#include <map>

namespace linden::cpfg {

using Files = std::map<std::string, std::string>;

/// A model named `plant.l`, in a folder that is held in memory.
inline CpfgRequest requestFor(std::string_view text, const Files& files = {}) {
    Files all = files;
    all.try_emplace("plant.v", "angle increment: 90\n");
    const auto read = [all](const std::string& name) {
        return all.contains(name) ? std::optional(all.at(name)) : std::nullopt;
    };
    const auto list = [all] {
        std::vector<std::string> names;
        for (const auto& [name, bytes] : all) {
            names.push_back(name);
        }
        return names;
    };
    return {.text = text, .fileName = "plant.l", .folder = {read, list}, .threads = 1};
}

inline std::string lsystem(const std::string& body, int steps = 1) {
    return "Lsystem: 1\nderivation length: " + std::to_string(steps) + "\n" + body + "\nendlsystem\n";
}

inline std::string derived(const CpfgRequest& request) {
    std::string word;
    deriveCpfg(request, [&](std::string_view piece) { word += piece; });
    return word;
}

inline std::string derived(const std::string& text, const Files& files = {}) {
    return derived(requestFor(text, files));
}

inline CpfgModel drawn(const std::string& axiom, const std::string& view = "", Files files = {}) {
    files["plant.v"] = "angle increment: 90\n" + view;
    return growCpfg(requestFor(lsystem("Axiom: " + axiom, 0), files));
}

inline Diagnostic refusalOf(const CpfgRequest& request) {
    try {
        growCpfg(request);
    } catch (const ModelError& error) {
        return error.diagnostics().front();
    }
    return {.message = "it was not refused"};
}

inline std::string refusal(const std::string& text, const Files& files = {}) {
    CpfgRequest request = requestFor(text, files);
    request.memoryLimit = 64U << 20U;
    return refusalOf(request).message;
}

/// A doctest::Contains that compares with a std::string.
struct Saying {
    std::string part;

    friend bool operator==(const std::string& whole, const Saying& saying) {
        return whole.find(saying.part) != std::string::npos;
    }
};

inline bool near(const glm::dvec3& a, const glm::dvec3& b, double tolerance = 1e-5) {
    return glm::distance(a, b) < tolerance;
}

} // namespace linden::cpfg
