#include "cpfg/parse_systems.hpp"

#include "cpfg/code_reader.hpp"

#include <fmt/core.h>

#include <cstdlib>

namespace linden::cpfg {
namespace {

constexpr std::size_t maxSystems = 256;

class SystemsParser {
public:
    SystemsParser(CpfgJob& job, const ExpandedText& text) : job_(job), in_(job, text, out_) {}

    CpfgSystems run() && {
        do {
            skipEmptyLines();
            readSystem();
            skipEmptyLines();
        } while (!in_.done());
        return std::move(out_);
    }

private:
    void skipEmptyLines() {
        while (in_.peek() == '\n' && !in_.done()) {
            in_.take();
        }
    }

    /// The first letter of each word may be a capital, and the blank between two may be left out.
    bool keyword(const std::string& first, const std::string& second = "", std::string_view end = ":") {
        for (int variant = 0; variant < (second.empty() ? 2 : 8); ++variant) {
            const auto cased = [&](std::string word, int bit) {
                if ((variant & bit) != 0 && !word.empty()) {
                    word[0] = static_cast<char>(word[0] - 'a' + 'A');
                }
                return word;
            };
            if (in_.accept(cased(first, 1) + (variant >= 4 ? " " : "") + cased(second, 2) + std::string(end))) {
                return true;
            }
        }
        return false;
    }

    void endLine() {
        if (in_.peek() != '\n') {
            in_.fail(fmt::format("expected the end of the line, not {}", in_.found()));
        }
        skipEmptyLines();
    }

    std::string restOfLine() {
        std::string text;
        while (in_.peek() != '\n') {
            text += in_.take();
        }
        return text;
    }

    CodeRange expression() {
        return in_.compile([&] { in_.expression(); });
    }
    CodeRange block() {
        return in_.compile([&] { in_.block(); });
    }

    void readSystem() {
        const TextPlace start = in_.place();
        if (!keyword("lsystem")) {
            in_.fail(fmt::format("expected 'Lsystem:', not {}", in_.found()));
        }
        if (out_.systems.size() == maxSystems) {
            job_.fail(start, fmt::format("a model may have at most {} L-systems", maxSystems));
        }
        CpfgSystem& system = out_.systems.emplace_back();
        system.number = out_.systems.size() - 1;
        system.id = toInt(static_cast<double>(std::strtoll(restOfLine().c_str(), nullptr, 10)));
        system.firstSlot = out_.slotCount;
        in_.setScopes(&system.variables, nullptr);
        for (endLine(); system.axiom.start = in_.place(), !keyword("axiom"); endLine()) {
            readHeading(system);
        }
        readSuccessor(system.axiom);
        endLine();
        system.lastSlot = out_.slotCount;

        for (ProductionSet* set = &system.productions; !keyword("end", "lsystem", ""); endLine()) {
            if (in_.done()) {
                job_.fail(start, "this L-system never ends; add a line 'endlsystem'");
            }
            const bool decomposition = keyword("decomposition", "", "");
            if (decomposition || keyword("homomorphism", "", "")) {
                set = decomposition ? &system.decomposition : &system.homomorphism;
                in_.accept(":");
                in_.accept("no ");
                in_.accept("warnings");
            } else if (set != &system.productions && keyword("maximum", "depth")) {
                set->maxDepth = headingValue(system);
            } else if (set == &system.homomorphism && keyword("seed")) {
                set->seed = headingValue(system);
            } else {
                readProduction(system, *set);
            }
        }
    }

    CodeRange headingValue(CpfgSystem& system) {
        Variables own;
        in_.setScopes(&system.variables, &own);
        return expression();
    }

    void readHeading(CpfgSystem& system) {
        if (keyword("derivation", "length")) {
            system.derivationLength = expression();
        } else if (keyword("seed")) {
            system.productions.seed = expression();
        } else if (const bool ignore = keyword("ignore"); ignore || keyword("consider")) {
            system.ignored.reset();
            for (const char symbol : restOfLine()) {
                system.ignored.set(static_cast<unsigned char>(symbol) % symbolCount);
            }
            system.ignored = ignore ? system.ignored : ~system.ignored;
        } else if (keyword("ring", "lsystem", "")) {
            system.ring = true;
        } else if (keyword("define")) {
            system.onDefine = in_.compile([&] { in_.definitions(); });
        } else if (keyword("start")) {
            system.onStart = block();
        } else if (keyword("start", "each")) {
            system.onStartEach = block();
        } else if (keyword("end", "each")) {
            system.onEndEach = block();
        } else if (keyword("end")) {
            system.onEnd = block();
        } else {
            in_.fail("expected 'Axiom:', or before it one of 'derivation length:', 'seed:', 'ignore:', 'consider:', "
                     "'define:', 'Start:', 'StartEach:', 'EndEach:' and 'End:'");
        }
    }

    bool atSymbol() {
        const char next = in_.peek();
        if (next != '\n' && (next < '!' || next > '~')) {
            in_.fail("cpfg's symbols are the visible characters of ASCII, and this is not one");
        }
        return std::string_view("\n<>:*()").find(next) == std::string_view::npos && !in_.sees("-->") &&
               !in_.sees("-o>");
    }

    std::vector<FormalModule> readPattern() {
        std::vector<FormalModule> pattern;
        if (in_.accept("*")) {
            return pattern;
        }
        while (atSymbol()) {
            if (in_.sees("->") && shortArrow_.location.line == 0) {
                shortArrow_ = in_.place();
            }
            FormalModule module{in_.take(), 0, out_.slotCount};
            if (in_.accept("(")) {
                do {
                    const std::string name = in_.name();
                    if (name.empty()) {
                        failInPattern(fmt::format("expected the name of a parameter, not {}", in_.found()));
                    }
                    in_.declareParameter(name);
                } while (++module.count < maxModuleArguments && in_.accept(","));
                if (!in_.accept(")")) {
                    failInPattern(fmt::format("expected ')' after at most {} parameters, not {}", maxModuleArguments,
                                              in_.found()));
                }
            }
            noteQuery(module.symbol, module.count);
            pattern.push_back(module);
        }
        return pattern;
    }

    /// `A -> B` reads as `A-` with the right context `B`, so the mistake shows only further on.
    [[noreturn]] void failInPattern(const std::string& message) {
        if (shortArrow_.location.line != 0) {
            job_.fail(shortArrow_, "cpfg's arrow is '-->', with two dashes");
        }
        in_.fail(message);
    }

    void noteQuery(char symbol, std::size_t count) { out_.hasQueries |= count == 0 ? symbol == '?' : symbol == '%'; }

    void readProduction(CpfgSystem& system, ProductionSet& set) {
        Variables own;
        in_.setScopes(&system.variables, &own);
        CpfgProduction production;
        production.successor.start = in_.place();
        shortArrow_.location.line = 0;
        production.predecessor = readPattern();
        if (in_.accept("<")) {
            production.left.assign(production.predecessor.rbegin(), production.predecessor.rend());
            production.predecessor = readPattern();
        }
        if (production.predecessor.empty()) {
            in_.fail(fmt::format("expected the predecessor of a production, not {}", in_.found()));
        }
        if (in_.accept(">")) {
            production.right = readPattern();
        }
        if (in_.accept(":")) {
            production.condition = in_.compile([&] { readCondition(); });
            production.whenChosen = in_.sees("{") ? block() : CodeRange{};
        }
        if (!in_.accept("-->") && !in_.accept("-o>")) {
            failInPattern(fmt::format("expected '-->' before the successor, not {}", in_.found()));
        }
        readSuccessor(production.successor);
        if (in_.accept(":")) {
            production.weight = expression();
            if (system.productions.seed.empty()) {
                job_.warn(production.successor.start, "weights count only after a 'seed:' line; without one, the "
                                                      "first production that matches is taken");
            }
        }
        set.empty = false;
        set.bySymbol.at(production.predecessor[0].symbol).push_back(std::move(production));
    }

    void readCondition() {
        if (in_.sees("{")) {
            in_.block();
        }
        if (in_.accept("*")) {
            in_.emit({.constant = 1});
        } else {
            in_.expression();
        }
    }

    void readSuccessor(Successor& successor) {
        successor.first = static_cast<std::uint32_t>(out_.written.size());
        successor.code = in_.compile([&] {
            for (const bool empty = in_.accept("*"); !empty && atSymbol();) {
                const WrittenModule module = readModule();
                if (out_.written.size() > successor.first) {
                    refuseToRun(out_.written.back(), module);
                }
                successor.argumentCount += module.count;
                out_.written.push_back(module);
            }
        });
        successor.last = static_cast<std::uint32_t>(out_.written.size());
    }

    WrittenModule readModule() {
        WrittenModule module{.place = in_.place()};
        module.symbol = in_.take();
        if (in_.accept("(")) {
            do {
                in_.expression();
                in_.emit({Opcode::Output});
            } while (++module.count < maxModuleArguments && in_.accept(","));
            in_.expect(")", module.count < maxModuleArguments ? "after the arguments" : "after at most 20 arguments");
        }
        noteQuery(module.symbol, module.count);
        return module;
    }

    void refuseToRun(const WrittenModule& first, const WrittenModule& second) const {
        if (first.symbol == '@' && second.symbol == 'S') {
            job_.fail(first.place, "@S runs a shell command, and Linden runs nothing that a model names; remove it");
        }
        if (first.symbol == '?' && first.count == 0 && second.symbol == 'E') {
            job_.fail(first.place, "this is a cpfg model that needs an environment program to answer ?E, and Linden "
                                   "runs nothing that a model names; open it in VLab");
        }
    }

    CpfgJob& job_;
    CpfgSystems out_;
    CodeReader in_;
    /// Where the production has a `->`; line 0 if it has none.
    TextPlace shortArrow_;
};

} // namespace

CpfgSystems parseSystems(CpfgJob& job, const ExpandedText& text) {
    return SystemsParser(job, text).run();
}

} // namespace linden::cpfg
