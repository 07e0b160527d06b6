// No software renderer runs out of graphics memory on demand, so these tests make OpenGL's own calls refuse.
#include "render/pictures.hpp"

#include <doctest/doctest.h>

#include <utility>

using namespace linden;
using namespace linden::pictures;

namespace {

int allocationsLeft = -1;
bool refusalUntold = false;

/// While it lives, one of glad's functions does nothing when the allocations run out.
template <auto& Allocate>
class Rationed {
public:
    Rationed() {
        real = Allocate;
        Allocate = [](auto... arguments) {
            if (allocationsLeft-- == 0) {
                refusalUntold = true;
            } else {
                real(arguments...);
            }
        };
    }
    ~Rationed() { Allocate = real; }
    Rationed(const Rationed&) = delete;
    Rationed& operator=(const Rationed&) = delete;

private:
    static inline std::remove_reference_t<decltype(Allocate)> real = nullptr;
};

/// Refuses one allocation, after granting so many.
class Scarcity {
public:
    explicit Scarcity(int granted) {
        allocationsLeft = granted;
        realGetError = std::exchange(glad_glGetError, []() -> GLenum {
            return std::exchange(refusalUntold, false) ? GL_OUT_OF_MEMORY : realGetError();
        });
    }
    ~Scarcity() { glad_glGetError = realGetError; }
    Scarcity(const Scarcity&) = delete;
    Scarcity& operator=(const Scarcity&) = delete;

private:
    static inline PFNGLGETERRORPROC realGetError = nullptr;
    Rationed<glad_glTexImage2D> flatTextures_;
    Rationed<glad_glTexImage3D> layeredTextures_;
    Rationed<glad_glBufferData> buffers_;
};

} // namespace

TEST_CASE("whichever allocation the driver refuses, the error says so and the next picture is whole") {
    for (const char* model :
         {"axiom: F[&F~leaf]{.f.+f.}F\nlook: daylight", "koch-snowflake", "barnsley-fern", "julia"}) {
        CAPTURE(std::string(model));
        const Shot shot = openingShot(sceneOf(model), {24, 16});
        const Image whole = Window().draw(shot);
        int refusals = 0;
        for (;; ++refusals) {
            CAPTURE(refusals);
            renderer().gpu().surfaces = {};
            Window window;
            window.target.bind(shot.size);
            std::string message;
            try {
                const Scarcity scarcity(refusals);
                window.draw(shot);
            } catch (const std::runtime_error& error) {
                message = error.what();
            }
            if (allocationsLeft >= 0) {
                break;
            }
            CHECK(message.find("try a smaller") != std::string::npos);
            CHECK(difference(window.draw(shot), whole) == 0);
        }
        CHECK(refusals >= 2);
    }
}
