// The meaning of cpfg's symbols.
#pragma once

#include "cpfg/module_string.hpp"
#include "cpfg/pen.hpp"

namespace linden::cpfg {

class CpfgTurtle {
public:
    using PlaceFinder = std::function<TextPlace(const StringModule&)>;

    /// Without a drawing it only moves, and answers queries.
    CpfgTurtle(CpfgJob& job, const ViewFile& view, CpfgDrawing* drawing, PlaceFinder placeOf);

    /// Takes one module, and those after it that belong to its name. `?(id)`, `$` and `%` are the caller's.
    void obey(ModuleCursor& at);
    void pushScale(double factor);
    void popScale();
    /// The state, without what ties it to this drawing.
    [[nodiscard]] CpfgTurtleState detachedState() const;
    void restore(const CpfgTurtleState& state);
    void finish();

private:
    /// Makes the next module the current one. Its symbol, or 0 at the end.
    char read(ModuleCursor& at);
    [[nodiscard]] bool has(std::size_t count) const { return arguments_.size() >= count; }
    double argument(std::size_t index, double otherwise = 0);
    void warn(const std::string& message);
    void checkRange();

    void turn(glm::dvec3& first, glm::dvec3& second, double sign);
    void move(char symbol);
    void branch(bool opening);
    void brace(bool opening);
    void addVertex(int slices);
    void placeSurface(ModuleCursor& at);
    void answerQuery(ModuleCursor& at);
    void fill(const glm::dvec3& vector);
    void endLine();

    void obeyAtSign(ModuleCursor& at);
    bool obeyOneLetter(char symbol);
    bool obeyTwoLetters(char first, char second, ModuleCursor& at);
    void aim();
    bool obeyTropism(char symbol);
    bool obeySweep(char symbol);
    bool obeyPatch(char symbol);
    void startSweep(int kind, int slices, bool followsMoves);
    void addSweepPoint(const TurtleFrame& point, int slices);
    void endSweep();

    struct PatchUnderWay {
        PatchPoints points{};
        std::bitset<16> given;
        PatchBasis basis = PatchBasis::Bezier;
    };

    CpfgJob& job_;
    const ViewFile& view_;
    PlaceFinder placeOf_;
    std::optional<DrawingPen> pen_;
    SinCos angle_;
    CpfgTurtleState state_;
    std::vector<CpfgTurtleState> saved_;
    std::vector<double> scales_;
    std::map<int, PatchUnderWay> patches_;
    StringModule module_;
    std::span<float> arguments_;
};

} // namespace linden::cpfg
