// The C preprocessor that cpfg runs on a model and on its view.
#pragma once

#include "cpfg/job.hpp"

#include <span>

namespace linden::cpfg {

struct ExpandedText {
    /// It ends with a newline.
    std::string text;
    /// Where each character was written; for the body of a macro, where that was used.
    std::vector<TextPlace> places;
};

/// `numbered` are macros for 1, 2 and so on. Throws ModelError.
ExpandedText preprocess(CpfgJob& job, FileId file, std::span<const std::string> numbered = {});

} // namespace linden::cpfg
