#include "grammar/read_shapes.hpp"

#include "grammar/read_setting.hpp"
#include "grammar/utf8.hpp"
#include "language/turtle_symbols.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace linden {

bool canNameShape(std::string_view name) {
    const std::u32string word = fromUtf8(name);
    const std::string spelling = std::string("~").append(name);
    return !word.empty() && leadingName(word) == word && word.size() <= maxShapeNameLength &&
           std::ranges::find(turtleSymbols(), spelling, &TurtleSymbol::spelling) == turtleSymbols().end();
}

std::vector<ShapeDefinition> readShapes(Source& source, std::span<const Statement> statements) {
    std::vector<ShapeDefinition> shapes;
    for (const Statement& statement : statements) {
        if (statement.kind != StatementKind::Shape) {
            continue;
        }
        const ShapeDefinition shape{toUtf8(statement.head), readProse(source, statement.body),
                                    source.locate(statement.body)};
        if (const auto earlier = std::ranges::find(shapes, shape.name, &ShapeDefinition::name);
            earlier != shapes.end()) {
            source.error(statement.head, fmt::format("the shape '{}' is already given on line {}; keep one of the two",
                                                     shape.name, earlier->location.line));
        } else if (!canNameShape(shape.name)) {
            source.error(statement.head,
                         fmt::format("'~{}' is a symbol of the turtle; give the shape another name", shape.name));
        } else if (shapes.size() == maxOwnShapes) {
            source.error(statement.head, fmt::format("a model may have at most {} shapes of its own", maxOwnShapes));
            break;
        } else {
            shapes.push_back(shape);
            if (shape.file.empty()) {
                source.error(statement.head,
                             fmt::format("the shape '{0}' needs a file, as in 'shape {0} = {0}.obj'", shape.name));
            }
        }
    }
    return shapes;
}

} // namespace linden
