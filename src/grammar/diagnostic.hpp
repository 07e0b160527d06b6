#pragma once

#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace linden {

/// A place in the text as the user wrote it. Lines and columns start at 1 and count characters.
struct Location {
    int line = 1;
    int column = 1;

    bool operator==(const Location&) const = default;
};

enum class Severity : std::uint8_t { Error, Warning };

/// A place in a file that the model's own text reads.
struct PlaceInFile {
    /// Relative to the model's folder.
    std::string name;
    Location location;
    std::string lineText;
};

struct Diagnostic {
    Severity severity = Severity::Error;
    Location location;
    /// What is wrong, and how to mend it.
    std::string message;
    /// Where the fault lies, if in another file. `location` is then the line that leads there, or the first.
    std::optional<PlaceInFile> elsewhere;
};

/// A model that cannot be read, grown or drawn.
class ModelError : public std::runtime_error {
public:
    ModelError(Location location, const std::string& message)
        : std::runtime_error(message), diagnostics_{{Severity::Error, location, message}} {}
    /// The list holds at least one error, and may hold warnings.
    explicit ModelError(std::vector<Diagnostic> diagnostics)
        : std::runtime_error(diagnostics.at(0).message), diagnostics_(std::move(diagnostics)) {}

    [[nodiscard]] const std::vector<Diagnostic>& diagnostics() const { return diagnostics_; }

private:
    std::vector<Diagnostic> diagnostics_;
};

/// `Line 3: message`, or `leaf.l, line 3: message`.
std::string withLineNumber(const Diagnostic& diagnostic);

/// `file:line:column: error: message`, then that line of `text` and a caret. Ends with a newline.
std::string formatDiagnostic(const Diagnostic& diagnostic, std::string_view fileName, std::string_view text);

} // namespace linden
