#include "viewer/editor/highlight.hpp"

#include "base/ascii.hpp"
#include "grammar/setting_table.hpp"

#include <algorithm>
#include <cctype>

namespace linden {
namespace {

class Tokenizer {
public:
    Tokenizer(std::string_view line, bool cpfg) : line_(line), tokens_(line.size(), Token::Plain), cpfg_(cpfg) {}

    std::vector<Token> tokenize() && {
        const std::size_t colon = line_.find(':');
        const SettingSpec* setting = colon == std::string_view::npos ? nullptr : findSetting(line_.substr(0, colon));
        if (cpfg_) {
            takeCpfgKeyword();
        } else if (setting != nullptr && !line_.starts_with('#')) {
            take(colon + 1, Token::Keyword);
            type_ = setting->type;
        } else if (line_.starts_with("param ")) {
            take(5, Token::Keyword);
            type_ = SettingType::Numbers;
        } else if (line_.starts_with("shape ") && line_.find(" = ") != std::string_view::npos) {
            take(5, Token::Keyword);
            type_ = SettingType::Text;
        }
        while (at_ < line_.size()) {
            scanNext();
        }
        return std::move(tokens_);
    }

private:
    void take(std::size_t count, Token token) {
        std::fill_n(tokens_.begin() + static_cast<std::ptrdiff_t>(at_), count, token);
        at_ += count;
    }

    [[nodiscard]] std::size_t runFrom(std::size_t skipped, int (*belongs)(int)) const {
        std::size_t count = skipped;
        while (at_ + count < line_.size() && belongs(static_cast<unsigned char>(line_[at_ + count])) != 0) {
            ++count;
        }
        return count;
    }

    void takeCpfgKeyword() {
        if (line_.starts_with('#') && runFrom(1, islower) > 2) {
            take(runFrom(1, islower), Token::Keyword);
            type_ = SettingType::Numbers;
            return;
        }
        const std::string lower = lowerCase(line_.substr(0, 20));
        for (const std::string_view keyword :
             {"lsystem:", "derivation length:", "seed:", "ignore:", "consider:", "define:", "start:", "starteach:",
              "endeach:", "end:", "axiom:", "maximum depth:", "decomposition", "homomorphism", "endlsystem"}) {
            if (lower.starts_with(keyword)) {
                take(keyword.size(), Token::Keyword);
                type_ = keyword == "axiom:" ? SettingType::Word : SettingType::Numbers;
            }
        }
    }

    /// The length of the C comment that starts here, as far as this line goes; 0 if none does.
    [[nodiscard]] std::size_t cCommentLength() const {
        const std::string_view rest = line_.substr(at_);
        const std::size_t close = rest.starts_with("/*") ? rest.find("*/", 2) : std::string_view::npos;
        return rest.starts_with("/*") || rest.starts_with("//") ? std::min(close, rest.size() - 2) + 2 : 0;
    }

    void scanNext() {
        const char next = line_[at_];
        const bool afterBlank = at_ == 0 || line_[at_ - 1] == ' ' || line_[at_ - 1] == '\t';
        if (cpfg_ && cCommentLength() > 0) {
            take(cCommentLength(), Token::Comment);
        } else if (next == '#' && type_ == SettingType::Colors && runFrom(1, isxdigit) >= 4) {
            take(runFrom(1, isxdigit), Token::Number);
        } else if (next == '#' && afterBlank && !cpfg_) {
            take(line_.size() - at_, Token::Comment);
        } else if (type_ == SettingType::Word && depth_ == 0 && next != '(') {
            scanSymbol();
        } else if (type_ == SettingType::Word || type_ == SettingType::Numbers || type_ == SettingType::WholeNumber) {
            depth_ += next == '(' ? 1 : (next == ')' ? -1 : 0);
            scanExpression();
        } else {
            take(1, Token::Plain);
        }
    }

    void scanExpression() {
        if (runFrom(0, isalpha) > 0) {
            take(runFrom(0, isalnum), Token::Plain);
        } else {
            take(1, runFrom(0, isdigit) > 0 || line_[at_] == '.' ? Token::Number : Token::Plain);
        }
    }

    void scanSymbol() {
        for (const std::string_view keyword : {"-->", "->", "=>", "→", " means "}) {
            if (line_.substr(at_).starts_with(keyword)) {
                take(keyword.size(), Token::Keyword);
                return;
            }
        }
        const auto isOneOf = [&](std::string_view symbols) {
            return symbols.find(line_[at_]) != std::string_view::npos;
        };
        if (isOneOf("~")) {
            take(runFrom(1, isalpha), Token::Draw);
        } else if (const std::size_t letters = runFrom(0, islower); letters > 2) {
            take(letters, Token::Plain);
        } else if (isOneOf("FGfg")) {
            take(1, Token::Draw);
        } else if (isOneOf("+-&^/\\|$")) {
            take(1, Token::Turn);
        } else {
            take(1, isOneOf("[]{}") ? Token::Bracket : Token::Plain);
        }
    }

    std::string_view line_;
    std::vector<Token> tokens_;
    bool cpfg_;
    std::size_t at_ = 0;
    SettingType type_ = SettingType::Word;
    int depth_ = 0;
};

} // namespace

std::vector<Token> highlight(std::string_view line, bool cpfg) {
    return Tokenizer(line, cpfg).tokenize();
}

} // namespace linden
