// One function, and one file, to each row of the table in export.cpp.
#pragma once

#include "formats/export/export_job.hpp"

namespace linden {

std::string writeGlb(ExportJob& job);
std::string writeObj(ExportJob& job);
std::string writePly(ExportJob& job);
std::string writeStl(ExportJob& job);
std::string writeSvg(ExportJob& job);
std::string writeCsv(ExportJob& job);
std::string writeLsys(ExportJob& job);

// For a model that is made of points.
std::string writePlyPoints(ExportJob& job);
std::string writeCsvPoints(ExportJob& job);

} // namespace linden
