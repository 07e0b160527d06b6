#include "grammar/edit.hpp"
#include "render/gl/target.hpp"
#include "render/pictures.hpp"
#include "render/viewport.hpp"

#include <doctest/doctest.h>
#include <malloc.h>

using namespace linden;
using namespace linden::pictures;

namespace {

/// Mesa hands out the lowest free names, so a leak shows among these.
int liveGlObjects() {
    int count = 0;
    for (GLuint name = 1; name < 20'000; ++name) {
        count += glIsBuffer(name) + glIsTexture(name) + glIsFramebuffer(name) + glIsVertexArray(name) +
                 glIsSampler(name) + glIsQuery(name) + glIsProgram(name);
    }
    return count;
}

double heapMegabytes() {
    const struct mallinfo2 heap = mallinfo2();
    return static_cast<double>(heap.uordblks + heap.hblkhd) / 1e6;
}

} // namespace

TEST_CASE("cycling through presets and dragging its sliders leaks no memory and no OpenGL object") {
    const char* const asked = std::getenv("LINDEN_ROUNDS");
    const int rounds =
        asked != nullptr ? std::atoi(asked) : 2; // NOLINT(bugprone-unchecked-string-to-number-conversion)
    REQUIRE(rounds > 1);
    // At a fixed detail, every round needs the same shaders.
    Viewport viewport(renderer(), DetailMode::Full);
    Target window{{GL_RGBA8}};
    SceneBuilder builder;
    const auto show = [&](const std::string& text) {
        const Shot shot = openingShot(builder.build(parseGrammar(text)), {48, 32});
        window.bind(shot.size);
        // Waiting for the picture would leave nothing half done to clean up.
        viewport.draw(shot, {0, 0});
        Still(renderer(), shot).advance();
    };
    // Surface maps are a cache of a bounded size, which fills at a pace that depends on the machine.
    const auto countObjects = [] { return liveGlObjects() - renderer().gpu().surfaces.glObjectCount(); };
    int objects = 0;
    double memory = 0;
    for (int round = 0; round < rounds; ++round) {
        // A fifth of them meets every category. LINDEN_ROUNDS takes all.
        for (std::size_t index = 0; index < presets().size(); index += asked != nullptr ? 1 : 5) {
            const Preset& preset = presets()[index];
            show(std::string(preset.text));
            if (const std::vector<Param> params = parseGrammar(preset.text).params; !params.empty()) {
                show(withParam(preset.text, params[0].name, params[0].value * (1 - 0.001 * (round + 1))));
            }
        }
        show("axiom: F[&F]F");
        glFinish();
        // The first round compiles the shaders, and is what the others are held against.
        if (round == 0) {
            objects = countObjects();
            memory = heapMegabytes();
        } else {
            CHECK(countObjects() == objects);
            CHECK(heapMegabytes() < memory + 30);
        }
    }
}
