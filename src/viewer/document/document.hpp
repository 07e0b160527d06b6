#pragma once

#include "base/model_files.hpp"
#include "grammar/parse.hpp"
#include "scene/camera.hpp"

#include <cstdint>
#include <deque>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace linden {

struct Collection;

/// Where a text came from. Every state in the history of one model shares it.
struct DocumentOrigin {
    /// The preset's name or the file's stem.
    std::string name;
    /// The file that Save replaces.
    std::optional<std::filesystem::path> file;
    /// The text that counts as having no edits.
    std::string cleanText;
    /// What the file held when it was last read or written.
    std::string fileText;
    /// The command line's, which outlast a reload until a save writes them into the file.
    Overrides overrides;
    bool typedInto = false;
    /// The file of another program that the text was translated from, and which of its entries.
    std::shared_ptr<const Collection> collection;
    std::size_t entry = 0;
    /// What the translator ignored or had to guess, located in the original.
    std::vector<Diagnostic> translationWarnings;
    /// Whether the panel offers other dialects though the text was not translated: it was pasted, or read so by choice.
    bool dialectInQuestion = false;
    /// The camera to restore on return, if a click in the picture opened another model.
    std::optional<Camera> returnView;
    /// Where the files that the text names may come from.
    FileAccess files;
};

/// Successive edits of one drag, or of one run of typing, are one undo step.
enum class EditKind : std::uint8_t { Single, Drag, Typing, Reload };

/// The model's text, from which all else is derived, and its undo history.
class Document {
public:
    /// It starts with the origin's clean text.
    explicit Document(DocumentOrigin origin);

    [[nodiscard]] const std::string& text() const { return current_.text; }
    [[nodiscard]] const std::shared_ptr<DocumentOrigin>& origin() const { return current_.origin; }
    [[nodiscard]] bool modified() const { return current_.text != current_.origin->cleanText; }
    /// The file's or the preset's name, with a mark for unsaved edits.
    [[nodiscard]] std::string title() const;
    /// Grows with every change.
    [[nodiscard]] std::uint64_t revision() const { return revision_; }
    [[nodiscard]] EditKind lastEdit() const { return lastEdit_; }

    void edit(std::string text, EditKind kind = EditKind::Single);
    /// Rewrites a setting's line, or adds one.
    void set(std::string_view key, std::string_view value, EditKind kind = EditKind::Single);
    void unset(std::string_view key);
    /// The next edit of that kind starts a step of its own.
    void endGesture(EditKind kind);
    /// Opens another model, as an undo step.
    void open(DocumentOrigin origin);
    /// The file now holds this text, which takes the place of the current one without a step of its own.
    void markSaved(const std::filesystem::path& file, std::string text);

    [[nodiscard]] bool canUndo() const { return !undoStack_.empty(); }
    [[nodiscard]] bool canRedo() const { return !redoStack_.empty(); }
    void undo();
    void redo();

private:
    struct State {
        std::string text;
        std::shared_ptr<DocumentOrigin> origin;
    };

    void pushUndo();
    void stepHistory(std::deque<State>& from, std::deque<State>& to);
    void changed(EditKind kind);

    State current_;
    std::deque<State> undoStack_;
    std::deque<State> redoStack_;
    std::uint64_t revision_ = 1;
    EditKind lastEdit_ = EditKind::Single;
    bool gestureOpen_ = false;
};

} // namespace linden
