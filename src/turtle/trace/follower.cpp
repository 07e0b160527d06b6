#include "turtle/routes.hpp"
#include "turtle/trace/tracer.hpp"

namespace linden {

Follower::Follower(const Query& query)
    : sought_(query.sought), repeats_(!query.program.traits.chance), sketch_(2 * query.options.memoryLimit),
      outlines_(2 * query.options.memoryLimit) {
    if (query.program.traits.uses(Action::ClosePolygon)) {
        turtle_.emplace(query.settings, query.settings.start, sketch_, outlines_);
        repeats_ = canShare(query.program, query.settings);
    }
}

bool Follower::passes(const Count& more) const {
    const std::uint64_t before = drawn_.of(sought_.kind);
    return sought_.number >= before && sought_.number - before < more.of(sought_.kind);
}

bool Follower::hidden(const Item& item) {
    if (hiddenDepth_ > 0) {
        hiddenDepth_ += item.action == Action::Push ? 1 : 0;
        hiddenDepth_ -= item.action == Action::Pop ? 1 : 0;
    } else if (item.action == Action::Cut) {
        hiddenDepth_ = 1;
    }
    return hiddenDepth_ > 0;
}

bool Follower::fillsPolygon(const Item& item, const double* arguments) {
    constexpr std::size_t mostKept = 4096;
    if (sketch_.joints.size() + sketch_.shapes.size() > mostKept) {
        sketch_.clear();
        outlines_.clear();
    }
    const std::size_t before = sketch_.shapes.size();
    (*turtle_)(item, arguments);
    // With everything grown from the origin, no pen is left holding a joint that has been cleared away.
    turtle_->pen.anchor = {};
    return item.action == Action::ClosePolygon && sketch_.shapes.size() > before;
}

bool Follower::read(const Item& item, const double* arguments) {
    if (hidden(item)) {
        return false;
    }
    if (item.action == Action::Push) {
        ++depth_;
    } else if (item.action == Action::Pop && depth_ > 0) {
        if (depth_-- == foundDepth_ && !branchEnd_) {
            branchEnd_ = drawn_;
        }
    }
    const bool segment = item.action == Action::Draw || item.action == Action::DrawOffPolygon;
    const bool shape = (turtle_ && fillsPolygon(item, arguments)) || item.action == Action::Shape;
    const Count more{segment ? 1U : 0U, shape ? 1U : 0U};
    const bool isIt = passes(more);
    if (isIt) {
        found_ = {drawn_, drawn_ + more};
        foundDepth_ = depth_;
        branchEnd_ = shape ? std::optional(found_.to) : std::nullopt;
    }
    drawn_ = drawn_ + more;
    return isIt;
}

bool Follower::skip(const Effect& effect) {
    if (passes(effect.drawn)) {
        return false;
    }
    drawn_ = drawn_ + effect.drawn;
    if (turtle_) {
        turtle_->pen.step = effect.stepAfter;
    }
    return true;
}

} // namespace linden
