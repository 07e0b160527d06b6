#pragma once

#include "growth/word.hpp"

namespace linden {

/// Fills a word, as `append` does, but quicker: it makes room ahead, and copies runs of modules whole.
class WordBuilder {
public:
    /// Empties the word. Each module is charged to `room`, whose limit is the longest word that may be held.
    WordBuilder(const Program& program, Word& word, WorkBudget& room);

    void put(const Module& module) {
        const Item& item = *module.item;
        makeRoom(1, item.argumentCount);
        word_.items[size_] = static_cast<std::uint32_t>(&item - program_.items.data());
        if (hasKeys_) {
            word_.keys[size_] = module.key;
        }
        if (hasArguments_) {
            word_.offsets[size_] = static_cast<std::uint32_t>(argumentCount_);
            for (std::size_t index = 0; item.varies && index < item.argumentCount; ++index) {
                word_.arguments[argumentCount_++] = module.arguments[index];
            }
        }
        ++size_;
    }

    void copy(const Word& from, std::size_t first, std::size_t last);

    [[nodiscard]] std::size_t size() const { return size_; }

    /// The word is of no use before this.
    void finish();

private:
    void makeRoom(std::size_t modules, std::size_t arguments) {
        room_.add(modules);
        if (size_ + modules > word_.items.size() || argumentCount_ + arguments > word_.arguments.size()) [[unlikely]] {
            grow(size_ + modules, argumentCount_ + arguments);
        }
    }
    void grow(std::size_t modules, std::size_t arguments);

    const Program& program_;
    Word& word_;
    WorkMeter room_;
    bool hasKeys_;
    bool hasArguments_;
    std::size_t size_ = 0;
    std::size_t argumentCount_ = 0;
};

/// Appends the pieces to the word, each on a thread of its own.
void joinWords(Word& word, std::span<const Word> pieces);

} // namespace linden
