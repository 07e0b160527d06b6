#include "formats/export/plain_text.hpp"
#include "formats/export/writers.hpp"
#include "formats/portable_files.hpp"

#include <algorithm>

namespace linden {

std::string writeLsys(ExportJob& job) {
    const std::string& text = job.request.text;
    std::string lines =
        countOf(static_cast<double>(std::ranges::count(text, '\n') + (text.ends_with('\n') ? 0 : 1)), "line");
    if (!keepsFilesBeside(job.request.path)) {
        job.save([&](ByteWriter& out) { out.write(text); });
        return lines;
    }
    const SavedModel saved = saveWithFiles(job.request.path, text, job.request.files);
    return saved.copies ? lines + ", with its files in " + saved.copies->string() : lines;
}

} // namespace linden
