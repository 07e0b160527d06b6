#include "cpfg/preprocess.hpp"

#include "cpfg/lexemes.hpp"

#include <fmt/core.h>

#include <map>
#include <utility>

namespace linden::cpfg {
namespace {

constexpr int maxIncludeDepth = 32;
constexpr int maxArgumentDepth = 100;
/// Of all that is read, included and substituted.
constexpr std::size_t maxExpandedBytes = 2'000'000;

using LexemeSpan = std::span<const Lexeme>;

LexemeSpan trimmed(LexemeSpan lexemes) {
    while (!lexemes.empty() && lexemes.front().isSpace()) {
        lexemes = lexemes.subspan(1);
    }
    while (!lexemes.empty() && lexemes.back().isSpace()) {
        lexemes = lexemes.first(lexemes.size() - 1);
    }
    return lexemes;
}

std::string spelled(LexemeSpan lexemes) {
    std::string text;
    for (const Lexeme& lexeme : lexemes) {
        text += lexeme.text;
    }
    return text;
}

class Preprocessor {
public:
    Preprocessor(CpfgJob& job, std::span<const std::string> numbered) : job_(job) {
        for (std::size_t i = 0; i < numbered.size(); ++i) {
            macros_[numbered[i]].body = {{LexemeKind::Number, std::to_string(i + 1)}};
        }
    }

    ExpandedText run(FileId file) && {
        readFile(file, 0);
        output_.text += '\n';
        output_.places.push_back(output_.places.empty() ? TextPlace{file} : output_.places.back());
        return std::move(output_);
    }

private:
    struct Macro {
        /// By name, the place of each among the arguments.
        std::optional<std::map<std::string, std::size_t>> parameters;
        Lexemes body;
        bool expanding = false;
    };
    struct Conditional {
        TextPlace place;
        bool active = false;
        /// No later branch may be taken.
        bool decided = false;
    };
    /// Tokens still to be scanned, the next one last, and the macros whose bodies they hold, each with the count of
    /// tokens that follow it.
    struct Input {
        Lexemes pending;
        std::vector<std::pair<Macro*, std::size_t>> open;

        Lexeme take() {
            closeMacros();
            Lexeme lexeme = std::move(pending.back());
            pending.pop_back();
            return lexeme;
        }
        void closeMacros() {
            for (; !open.empty() && pending.size() <= open.back().second; open.pop_back()) {
                open.back().first->expanding = false;
            }
        }
    };

    void count(LexemeSpan lexemes, TextPlace place) {
        bytes_ += 1;
        for (const Lexeme& lexeme : lexemes) {
            bytes_ += lexeme.text.size();
        }
        if (bytes_ > maxExpandedBytes) {
            job_.fail(place, "the text grows past 2 MB here; look for macros or included files that multiply");
        }
    }

    void readFile(FileId file, int depth) {
        std::vector<Conditional> conditionals;
        Lexemes text;
        for (LexemeReader reader(job_, file); !reader.done();) {
            const TextPlace start = job_.running = reader.place();
            Lexemes line = reader.line();
            count(line, start);
            const Lexeme newline{LexemeKind::Newline, "\n", line.empty() ? start : line.back().place};
            const LexemeSpan words = trimmed(line);
            const LexemeSpan directive = !words.empty() && words[0].is("#") ? trimmed(words.subspan(1)) : LexemeSpan();
            if (!directive.empty() && isDirective(directive[0].text)) {
                write(expand(std::exchange(text, {}), 0));
                const LexemeSpan rest = trimmed(directive.subspan(1));
                if (!branch(directive[0], rest, conditionals) && (conditionals.empty() || conditionals.back().active)) {
                    obey(directive[0], rest, depth);
                }
            } else if (conditionals.empty() || conditionals.back().active) {
                std::ranges::move(line, std::back_inserter(text));
            }
            text.push_back(newline);
        }
        if (!conditionals.empty()) {
            job_.fail(conditionals.back().place, "this condition is never closed; add #endif");
        }
        write(expand(std::move(text), 0));
    }

    /// After `#`, anything else is the module that widens the line.
    static bool isDirective(std::string_view word) {
        constexpr std::string_view words[]{"define", "undef", "include", "if",   "ifdef",  "ifndef",  "elif",
                                           "else",   "endif", "error",   "line", "pragma", "warning", "ident"};
        return std::ranges::count(words, word) > 0;
    }

    const std::string& macroName(const Lexeme& directive, LexemeSpan rest) const {
        if (rest.empty() || rest[0].kind != LexemeKind::Name) {
            job_.fail(directive.place, fmt::format("#{} must be followed by a name", directive.text));
        }
        return rest[0].text;
    }

    /// Whether the directive is one of a conditional.
    bool branch(const Lexeme& directive, LexemeSpan rest, std::vector<Conditional>& open) {
        if (directive.text.starts_with("if")) {
            open.push_back({directive.place, false, !open.empty() && !open.back().active});
        } else if (!directive.is("elif") && !directive.is("else") && !directive.is("endif")) {
            return false;
        } else if (open.empty()) {
            job_.fail(directive.place, fmt::format("#{} has no #if before it", directive.text));
        }
        Conditional& last = open.back();
        if (directive.is("endif")) {
            open.pop_back();
        } else if (last.decided) {
            last.active = false;
        } else if (directive.text.ends_with("def")) {
            last.decided = last.active = macros_.contains(macroName(directive, rest)) == directive.is("ifdef");
        } else {
            last.decided = last.active =
                directive.is("else") || conditionHolds(job_, expand(withoutDefined(rest), 0), directive.place);
        }
        return true;
    }

    /// Answers each `defined NAME`, before the name could be expanded.
    [[nodiscard]] Lexemes withoutDefined(LexemeSpan condition) const {
        Lexemes result;
        bool asked = false;
        for (const Lexeme& lexeme : condition) {
            if (lexeme.is("defined")) {
                asked = true;
            } else if (lexeme.kind == LexemeKind::Name && std::exchange(asked, false)) {
                result.push_back({LexemeKind::Number, macros_.contains(lexeme.text) ? "1" : "0", lexeme.place});
            } else {
                result.push_back(lexeme);
            }
        }
        return result;
    }

    void obey(const Lexeme& directive, LexemeSpan rest, int depth) {
        if (directive.is("define")) {
            const std::string& name = macroName(directive, rest);
            macros_[name] = readMacro(rest.subspan(1), directive.place);
        } else if (directive.is("undef")) {
            macros_.erase(macroName(directive, rest));
        } else if (directive.is("error")) {
            job_.fail(directive.place, fmt::format("the model stops here with {}", excerpt(spelled(rest))));
        } else if (directive.is("include")) {
            const bool computed = !rest.empty() && rest[0].kind == LexemeKind::Name;
            include(computed ? spelled(expand({rest.begin(), rest.end()}, 0)) : spelled(rest), directive.place, depth);
        }
    }

    void include(const std::string& written, TextPlace place, int depth) {
        const std::size_t end = written.find_first_of("\">", 1);
        if (end == std::string::npos || (written[0] != '"' && written[0] != '<')) {
            job_.fail(place, "#include must be followed by a file's name in quotes");
        }
        if (depth == maxIncludeDepth) {
            job_.fail(place, fmt::format("files are included more than {} deep; does one include itself?", depth));
        }
        if (const std::optional<FileId> file = job_.open(written.substr(1, end - 1), place)) {
            readFile(*file, depth + 1);
        }
    }

    Macro readMacro(LexemeSpan rest, TextPlace place) const {
        Macro macro;
        if (!rest.empty() && rest[0].is("(")) {
            auto& parameters = macro.parameters.emplace();
            for (rest = rest.subspan(1); !rest.empty() && !rest[0].is(")"); rest = rest.subspan(1)) {
                if (rest[0].kind == LexemeKind::Name) {
                    parameters.emplace(rest[0].text, parameters.size());
                } else if (!rest[0].isSpace() && !rest[0].is(",")) {
                    job_.fail(rest[0].place, "a macro's parameters must be names; for a value that starts with a "
                                             "parenthesis, leave a blank before it");
                }
            }
            if (rest.empty()) {
                job_.fail(place, "the parameters of this macro are never closed; add ')'");
            }
            rest = rest.subspan(1);
        }
        std::ranges::copy_if(trimmed(rest), std::back_inserter(macro.body),
                             [](const Lexeme& lexeme) { return lexeme.kind != LexemeKind::Newline; });
        return macro;
    }

    std::vector<Lexemes> takeArguments(Input& input, const Lexeme& name, std::size_t wanted) {
        while (!input.take().is("(")) {
        }
        std::vector<Lexemes> arguments(1);
        for (int level = 0;;) {
            if (input.pending.empty()) {
                job_.fail(name.place, fmt::format("the arguments of {} are never closed; add ')'", excerpt(name.text)));
            }
            Lexeme lexeme = input.take();
            level += lexeme.is("(") ? 1 : (lexeme.is(")") ? -1 : 0);
            if (level < 0) {
                break;
            }
            if (level == 0 && lexeme.is(",")) {
                arguments.emplace_back();
            } else if (lexeme.kind != LexemeKind::Newline) {
                arguments.back().push_back(std::move(lexeme));
            }
        }
        if (arguments.size() != std::max<std::size_t>(wanted, 1)) {
            job_.fail(name.place, fmt::format("the macro {} takes {} arguments, not {}", excerpt(name.text), wanted,
                                              arguments.size()));
        }
        return arguments;
    }

    Lexemes substitute(const Macro& macro, const std::vector<Lexemes>& arguments, TextPlace place, int depth) {
        const auto startsPaste = [](LexemeSpan rest) { return rest.size() > 2 && rest[0].is("#") && rest[1].is("#"); };
        Lexemes result;
        bool pasting = false;
        for (LexemeSpan rest = macro.body; !rest.empty();) {
            Lexemes piece{rest[0]};
            piece[0].place = place;
            rest = rest.subspan(1);
            const bool beforePaste = !piece[0].isSpace() && startsPaste(trimmed(rest));
            if (macro.parameters && macro.parameters->contains(piece[0].text)) {
                const LexemeSpan given = trimmed(arguments[macro.parameters->at(piece[0].text)]);
                count(given, place);
                piece.assign(given.begin(), given.end());
                if (!pasting && !beforePaste) {
                    piece = expand(std::move(piece), depth + 1);
                }
            }
            count(piece, place);
            const bool joins = pasting && !result.empty() && !piece.empty();
            if (joins) {
                result.back().text += piece[0].text;
            }
            result.insert(result.end(), piece.begin() + (joins ? 1 : 0), piece.end());
            pasting = beforePaste;
            rest = pasting ? trimmed(trimmed(rest).subspan(2)) : rest;
        }
        return result;
    }

    Lexemes expand(Lexemes text, int depth) {
        if (depth > maxArgumentDepth && !text.empty()) {
            job_.fail(text[0].place, fmt::format("macros are nested more than {} deep here", maxArgumentDepth));
        }
        Input input{std::move(text)};
        std::ranges::reverse(input.pending);
        Lexemes result;
        while (!input.pending.empty()) {
            Lexeme lexeme = input.take();
            const auto found =
                lexeme.kind == LexemeKind::Name && !lexeme.frozen ? macros_.find(lexeme.text) : macros_.end();
            Macro* macro = found != macros_.end() ? &found->second : nullptr;
            lexeme.frozen |= macro != nullptr && macro->expanding;
            if (macro == nullptr || lexeme.frozen || (macro->parameters && !opensArguments(input))) {
                result.push_back(std::move(lexeme));
                continue;
            }
            const std::vector<Lexemes> arguments =
                macro->parameters ? takeArguments(input, lexeme, macro->parameters->size()) : std::vector<Lexemes>();
            count({}, lexeme.place);
            const Lexemes body = substitute(*macro, arguments, lexeme.place, depth);
            macro->expanding = true;
            input.open.emplace_back(macro, input.pending.size());
            input.pending.insert(input.pending.end(), body.rbegin(), body.rend());
        }
        input.closeMacros();
        return result;
    }

    static bool opensArguments(const Input& input) {
        const auto next = std::find_if(input.pending.rbegin(), input.pending.rend(),
                                       [](const Lexeme& lexeme) { return !lexeme.isSpace(); });
        return next != input.pending.rend() && next->is("(");
    }

    void write(const Lexemes& lexemes) {
        for (const Lexeme& lexeme : lexemes) {
            output_.text += lexeme.text;
            output_.places.resize(output_.text.size(), lexeme.place);
        }
    }

    CpfgJob& job_;
    std::map<std::string, Macro> macros_;
    std::size_t bytes_ = 0;
    ExpandedText output_;
};

} // namespace

ExpandedText preprocess(CpfgJob& job, FileId file, std::span<const std::string> numbered) {
    return Preprocessor(job, numbered).run(file);
}

} // namespace linden::cpfg
