#include "formats/export/plain_text.hpp"
#include "formats/export/writers.hpp"

#include <algorithm>

namespace linden {

std::string writeLsys(ExportJob& job) {
    const std::string& text = job.request.text;
    job.save([&](ByteWriter& out) { out.write(text); });
    return countOf(static_cast<double>(std::ranges::count(text, '\n') + (text.ends_with('\n') ? 0 : 1)), "line");
}

} // namespace linden
