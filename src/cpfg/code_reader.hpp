// Reads preprocessed text, and compiles its expressions and statements.
#pragma once

#include "cpfg/preprocess.hpp"
#include "cpfg/systems.hpp"

namespace linden::cpfg {

class CodeReader {
public:
    CodeReader(CpfgJob& job, const ExpandedText& text, CpfgSystems& out) : job_(job), text_(text), out_(out) {}

    /// The next character after blanks. Outside braces that may be a newline, unless a tab follows it.
    char peek();
    char take();
    bool sees(std::string_view spelling);
    bool accept(std::string_view spelling);
    void expect(std::string_view spelling, std::string_view purpose);
    bool done();
    TextPlace place();
    [[noreturn]] void fail(const std::string& message);
    /// For a message: what comes next.
    std::string found();
    /// Empty if none comes next.
    std::string name();

    /// New names go to `local` if there is one, else to `shared`.
    void setScopes(Variables* shared, Variables* local) {
        shared_ = shared;
        local_ = local;
    }
    /// A parameter of a production, which hides any other of its name.
    void declareParameter(const std::string& name);

    /// The code that `read` compiles.
    template <class Read>
    CodeRange compile(Read read) {
        const std::uint32_t first = here();
        read();
        return {first, here()};
    }
    void expression() { choice(0); }
    void block() { block(0); }
    /// The block after `define:`.
    void definitions();
    std::uint32_t emit(CodeStep step);

private:
    [[nodiscard]] std::uint32_t here() const { return static_cast<std::uint32_t>(out_.code.size()); }
    void land(std::uint32_t jump) { out_.code[jump].index = here(); }
    bool acceptWord(std::string_view word);
    bool seesArrow();
    void checkDepth(int depth);
    std::uint32_t addSlots(std::uint64_t count);
    Variable variable(const std::string& name);

    void choice(int depth);
    void binary(int loosest, int depth);
    void operand(int depth);
    void number();
    void string();
    void address(const std::string& name, int depth);
    bool call(const std::string& name, int depth);
    void checkOpenMode(TextPlace start);

    void block(int depth);
    void statement(int depth);
    void condition(int depth);
    bool assignment(int depth);
    void define(bool external);

    CpfgJob& job_;
    const ExpandedText& text_;
    CpfgSystems& out_;
    std::size_t position_ = 0;
    int braces_ = 0;
    Variables* shared_ = nullptr;
    Variables* local_ = nullptr;
};

} // namespace linden::cpfg
