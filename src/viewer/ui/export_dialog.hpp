#pragma once

namespace linden {

struct Workbench;

/// The format and its options. Call while the bench's export choices are asking.
void showExportDialog(Workbench& bench);

} // namespace linden
