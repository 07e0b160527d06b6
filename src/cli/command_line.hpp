#pragma once

namespace linden {

/// Runs the command that the arguments name. Returns 0 when done, 1 for a bad model or failed work, 2 for bad usage.
int runCommandLine(int argumentCount, const char* const* arguments);

} // namespace linden
