#include "render/painter.hpp"

#include "render/kinds/escape_painter.hpp"
#include "render/kinds/point_painter.hpp"
#include "render/line_painter.hpp"
#include "render/solid_painter.hpp"
#include "scene/kinds/escape_set.hpp"

namespace linden {
namespace {

template <class Kind>
void ensure(std::unique_ptr<Painter>& painter, Toolkit& toolkit) {
    if (dynamic_cast<Kind*>(painter.get()) == nullptr) {
        painter = std::make_unique<Kind>(toolkit);
    }
}

} // namespace

void choosePainter(std::unique_ptr<Painter>& painter, const Scene& scene, Toolkit& toolkit) {
    if (dynamic_cast<const Ifs*>(scene.fractal.get()) != nullptr) {
        ensure<PointPainter>(painter, toolkit);
    } else if (dynamic_cast<const EscapeSet*>(scene.fractal.get()) != nullptr) {
        ensure<EscapePainter>(painter, toolkit);
    } else if (scene.drawnInLines()) {
        ensure<LinePainter>(painter, toolkit);
    } else {
        ensure<SolidPainter>(painter, toolkit);
    }
}

} // namespace linden
