#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace linden::bench {

/// Runs a cpfg binary on the workloads' twins, NAME.l and NAME.v, in a scratch copy of their folder.
class Cpfg {
public:
    Cpfg(const std::filesystem::path& binary, const std::filesystem::path& twins);
    ~Cpfg();
    Cpfg(const Cpfg&) = delete;
    Cpfg& operator=(const Cpfg&) = delete;

    /// Derives the word and walks it once for its bounds.
    void run(std::string_view name) const;
    /// Does so for a model of one segment.
    void startUp() const;
    /// The derived word, with no blanks.
    [[nodiscard]] std::string word(std::string_view name) const;

private:
    void launch(std::string_view name, std::vector<std::string> options) const;

    std::filesystem::path binary_;
    std::filesystem::path scratch_;
};

} // namespace linden::bench
