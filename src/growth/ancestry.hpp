// Names each module by its ancestry, so that it can be told again in a later word, or after a slider has moved. Unlike
// a random key, a ModuleId lasts while the module is rewritten into itself, and plays no part in rewriting.
//
// Cut branches are stored by these, so the scheme never changes. The upper 48 bits are the name, and the lower 16 count
// the times that the module has had offspring:
//   module i of the decomposed axiom    childKey(seedKey(seed), i)
//   module i of a replacement           childKey(the id of the first module replaced, i)
//   a module that lives on              keeps its name; so does the only product of a module, and else, if the module
//                                       draws, its first product outside brackets that does
#pragma once

#include "base/thing_id.hpp"
#include "growth/step_cache.hpp"

namespace linden {

void nameAxiom(const Program& program, Word& word);

/// Sets the ids of `after.word` from those of `before`, of which only the items are read.
void nameOffspring(const Program& program, const Word& before, DerivedStep& after);

/// The 48-bit name of a segment or a shape that a module draws: itself, or this item of its meaning.
inline ThingId thingIdOf(ModuleId module, const Item& drawn) {
    return static_cast<std::uint64_t>(childKey(Key{module >> 16U}, drawn.drawnBefore)) >> 16U;
}

} // namespace linden
