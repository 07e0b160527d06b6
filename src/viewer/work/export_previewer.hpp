// Builds what the export dialog would write, on another thread, and holds a picture of it.
#pragma once

#include "formats/export/export.hpp"
#include "viewer/work/previews.hpp"

namespace linden {

class ExportPreviewer {
public:
    explicit ExportPreviewer(MainThreadQueue& mainQueue) : mainQueue_(mainQueue) {}

    /// Starts anew if the text, the growth, the format or the options differ from the last request's.
    void request(ExportRequest wanted, glm::ivec2 size);
    /// Stops, and frees the picture.
    void clear();

    [[nodiscard]] bool busy() const { return busy_; }
    /// The last that was finished, which stays while the next is made; and what it holds, in words.
    [[nodiscard]] const Preview& picture() const { return picture_; }
    [[nodiscard]] const std::string& contents() const { return contents_; }

private:
    MainThreadQueue& mainQueue_;
    ExportRequest latest_;
    /// Counts the requests, so that a late result of an old one is dropped.
    std::uint64_t serial_ = 0;
    bool busy_ = false;
    Preview picture_;
    std::string contents_;
    Worker worker_;
};

} // namespace linden
