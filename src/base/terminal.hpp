#pragma once

namespace linden {

bool outputIsTerminal();
bool errorsGoToTerminal();

} // namespace linden
