// A second connection to the X server, for what GLFW does not offer.
#pragma once

#include <xcb/xcb.h>

#include <cstdlib>
#include <memory>

namespace linden {

using X11Connection = std::unique_ptr<xcb_connection_t, decltype(&xcb_disconnect)>;

/// Never null. Without a server, `xcb_connection_has_error` says so.
inline X11Connection connectToX11() {
    return {xcb_connect(nullptr, nullptr), xcb_disconnect};
}

struct X11ReplyDeleter {
    void operator()(void* reply) const { std::free(reply); } // NOLINT(cppcoreguidelines-no-malloc)
};

template <class Reply>
using X11Reply = std::unique_ptr<Reply, X11ReplyDeleter>;

} // namespace linden
