// Rewrites a cpfg model's string. Modules are taken strictly in order, since productions share variables.
#pragma once

#include "cpfg/context_matcher.hpp"
#include "cpfg/cpfg_turtle.hpp"
#include "cpfg/subsystems.hpp"

namespace linden::cpfg {

class CpfgDerivation {
public:
    /// Runs the first statements and writes the axiom. With a pedigree, every module is recorded there.
    CpfgDerivation(CpfgJob& job, const CpfgSystems& systems, const ViewFile& view, Pedigree* pedigree = nullptr);

    /// The request's number of steps, or the model's.
    [[nodiscard]] int steps() const { return steps_; }
    [[nodiscard]] ModuleString& string() { return string_; }

    /// Takes all the steps, unless the model stops sooner.
    void run();
    /// Leads a turtle along the string and its homomorphism, which answers the queries. It draws if given a drawing.
    void walk(CpfgDrawing* drawing);

private:
    /// The predecessor's place in `string_`, around which all context is sought.
    struct ContextSite {
        std::size_t first = 0;
        std::size_t next = 0;
        const CpfgSystem* system = nullptr;
    };
    /// What is fixed for a system before the first step.
    struct SystemState {
        int decompositionDepth = 1;
        int homomorphismDepth = 1;
        std::optional<int> homomorphismSeed;
        std::optional<Rand48> homomorphismRandom;
    };

    SystemState& stateOf(const CpfgSystem& system) { return systemStates_[system.number]; }
    [[nodiscard]] TextPlace placeOf(const StringModule& module) const;

    bool applies(const CpfgProduction& production, const ModuleCursor& at, const ContextSite& site);
    const CpfgProduction* firstThatApplies(const ProductionSet& set, const ModuleCursor& at, const ContextSite& site);
    const CpfgProduction* choose(const ModuleCursor& at);
    void write(const Successor& successor, std::uint32_t parent, ModuleString& out);
    void apply(const CpfgProduction& production, ModuleCursor& at, ModuleString& out);
    template <class Leaf>
    void expand(const ProductionSet& set, int maxDepth, ModuleCursor& at, const ContextSite& site, Leaf leaf);

    void step();
    void rewrite(ModuleCursor at, std::vector<ModuleCursor>& cuttings);
    void followSubsystems(std::size_t first, std::size_t last, std::size_t firstWritten);
    void interpret(CpfgTurtle& turtle, ModuleCursor& at, bool derived, bool drawing);

    CpfgJob& job_;
    const CpfgSystems& systems_;
    const ViewFile& view_;
    Pedigree* pedigree_;
    CodeMachine machine_;
    SubsystemStack subsystems_;
    std::vector<SystemState> systemStates_;
    /// It picks among weighted productions.
    Rand48 chooser_{0, 1};
    int steps_ = 0;
    int step_ = 0;
    bool walking_ = false;

    ModuleString string_;
    ModuleString next_;
    /// The successors that a decomposition or a homomorphism is within, and how far each is read.
    ModuleString nested_;
    struct NestedSuccessor {
        ModuleCursor rest;
        std::size_t firstModule = 0;
        std::size_t firstArgument = 0;
    };
    std::vector<NestedSuccessor> nesting_;
    /// A production's successor, while it is decomposed.
    ModuleString successor_;
    PatternMatcher matcher_;
    std::vector<std::pair<const CpfgProduction*, float>> candidates_;
    std::vector<CpfgTurtleState> cutTurtles_;
};

} // namespace linden::cpfg
