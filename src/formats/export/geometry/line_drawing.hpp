// A scene projected to 2D lines and filled patches. Y points down.
#pragma once

#include "formats/export/geometry/pen_paths.hpp"

namespace linden {

/// A leaf or a polygon; or a ball, which has a radius and its centre as its only point.
struct Patch {
    std::vector<std::vector<glm::dvec2>> outlines;
    double radius = 0;
    double depth = 0;
    glm::vec3 color{0};
};

struct LineDrawing {
    std::vector<PenLine> lines;
    std::vector<Patch> patches;
};

/// In the world's units at the camera's pivot. It takes the job's progress to `until`.
LineDrawing drawInLines(ExportJob& job, double until);

/// The same, but only what is seen, and with no more of a forest's trees than the paper can show. With a pen, tubes
/// that are wider than it are outlined, and each line ends where it passes behind something.
LineDrawing drawWhatIsSeen(ExportJob& job, double until);

} // namespace linden
