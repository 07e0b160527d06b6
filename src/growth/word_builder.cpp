#include "growth/word_builder.hpp"

#include "base/parallel.hpp"

#include <cstring>

namespace linden {
namespace {

/// A new block is moved into only as far as it is used, and untouched pages cost nothing.
template <class T>
void growTo(BulkVector<T>& list, std::size_t used, std::size_t count) {
    if (count > list.capacity()) {
        BulkVector<T> larger;
        larger.reserve(2 * count);
        larger.resize(used);
        std::copy_n(list.data(), used, larger.data());
        list.swap(larger);
    }
    list.resize(count);
}

/// How many modules and arguments a WordBuilder makes room for at a time.
constexpr std::size_t writingBatch = 1024;
/// In modules and arguments: fewer are copied before a thread has started.
constexpr std::size_t minJoinForThreads = 300'000;

} // namespace

WordBuilder::WordBuilder(const Program& program, Word& word, WorkBudget& room)
    : program_(program), word_(word), room_(room), hasKeys_(program.features.has(Feature::Chance)),
      hasArguments_(program.features.has(Feature::VariableArguments)) {
    word.presences.clear();
    finish();
}

void WordBuilder::grow(std::size_t modules, std::size_t arguments) {
    growTo(word_.items, size_, modules + writingBatch);
    if (hasKeys_) {
        growTo(word_.keys, size_, modules + writingBatch);
    }
    if (hasArguments_) {
        growTo(word_.offsets, size_, modules + writingBatch);
    }
    growTo(word_.arguments, argumentCount_, arguments + writingBatch);
}

void WordBuilder::copy(const Word& from, std::size_t first, std::size_t last) {
    const std::size_t count = last - first;
    if (count == 0) {
        return;
    }
    const std::size_t firstArgument = hasArguments_ ? from.offsets[first] : 0;
    const std::size_t lastArgument = !hasArguments_       ? 0
                                     : last < from.size() ? from.offsets[last]
                                                          : from.arguments.size();
    makeRoom(count, lastArgument - firstArgument);
    std::copy_n(&from.items[first], count, &word_.items[size_]);
    if (hasKeys_) {
        std::copy_n(&from.keys[first], count, &word_.keys[size_]);
    }
    if (hasArguments_) {
        const auto shift = static_cast<std::uint32_t>(argumentCount_ - firstArgument);
        std::transform(&from.offsets[first], &from.offsets[first] + count, &word_.offsets[size_],
                       [shift](std::uint32_t offset) { return offset + shift; });
        std::copy(from.arguments.data() + firstArgument, from.arguments.data() + lastArgument,
                  word_.arguments.data() + argumentCount_);
        argumentCount_ += lastArgument - firstArgument;
    }
    size_ += count;
}

void WordBuilder::finish() {
    word_.items.resize(size_);
    word_.keys.resize(hasKeys_ ? size_ : 0);
    word_.offsets.resize(hasArguments_ ? size_ : 0);
    word_.arguments.resize(argumentCount_);
    room_.flush();
}

void joinWords(Word& word, std::span<const Word> pieces) {
    std::vector<std::pair<std::size_t, std::size_t>> starts{{word.size(), word.arguments.size()}};
    bool hasKeys = !word.keys.empty();
    bool hasOffsets = !word.offsets.empty();
    for (const Word& piece : pieces) {
        starts.emplace_back(starts.back().first + piece.size(), starts.back().second + piece.arguments.size());
        hasKeys |= !piece.keys.empty();
        hasOffsets |= !piece.offsets.empty();
    }
    const auto [modules, arguments] = starts.back();
    growTo(word.items, word.items.size(), modules);
    growTo(word.keys, word.keys.size(), hasKeys ? modules : 0);
    growTo(word.offsets, word.offsets.size(), hasOffsets ? modules : 0);
    growTo(word.arguments, word.arguments.size(), arguments);
    const bool large = word.size() - starts.front().first + arguments > minJoinForThreads;
    const int threads = large ? static_cast<int>(pieces.size() + 1) : 1;
    // Two jobs to a piece, so that the thread which wrote the word's own part has one too.
    parallelFor(2 * pieces.size(), threads, [&](std::size_t job) {
        const Word& piece = pieces[job / 2];
        const auto [first, firstArgument] = starts[job / 2];
        if (job % 2 == 0) {
            std::ranges::copy(piece.arguments, word.arguments.data() + firstArgument);
            std::ranges::copy(piece.items, word.items.data() + first);
            return;
        }
        if (hasKeys) {
            std::ranges::copy(piece.keys, word.keys.data() + first);
        }
        if (hasOffsets) {
            const auto shift = static_cast<std::uint32_t>(firstArgument);
            std::ranges::transform(piece.offsets, word.offsets.data() + first,
                                   [shift](std::uint32_t offset) { return offset + shift; });
        }
    });
}

} // namespace linden
