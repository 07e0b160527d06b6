#include "base/terminal.hpp"

#include <unistd.h>

namespace linden {

bool outputIsTerminal() {
    return ::isatty(STDOUT_FILENO) != 0;
}

bool errorsGoToTerminal() {
    return ::isatty(STDERR_FILENO) != 0;
}

} // namespace linden
