#include "viewer/platform/picture_clipboard.hpp"

#include "viewer/platform/x11_connection.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cstdio>
#include <cstring>
#include <stdexcept>
#include <thread>

namespace linden {
namespace {

/// Wayland gives the clipboard only to a client with a focused window, which wl-copy knows how to get.
bool copyWithWlCopy(const std::string& png) {
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::tmpfile(), std::fclose);
    if (!file || std::fwrite(png.data(), 1, png.size(), file.get()) != png.size() ||
        std::fseek(file.get(), 0, SEEK_SET) != 0) {
        return false;
    }
    std::array<std::string, 3> words{"wl-copy", "--type", "image/png"};
    const std::array<char*, 4> arguments{words[0].data(), words[1].data(), words[2].data(), nullptr};
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ::fileno(file.get()), STDIN_FILENO);
    // It stays behind to serve the picture, and must not hold a pipe of ours open.
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
    pid_t child = 0;
    const bool started = ::posix_spawnp(&child, arguments[0], &actions, nullptr, arguments.data(), environ) == 0;
    posix_spawn_file_actions_destroy(&actions);
    int status = 0;
    return started && ::waitpid(child, &status, 0) == child && WIFEXITED(status) && WEXITSTATUS(status) == 0;
}

/// Owns X11's CLIPBOARD selection, and answers requests for it on a thread until another program takes it over.
class SelectionOwner {
public:
    explicit SelectionOwner(std::string png) : png_(std::move(png)) {
        xcb_connection_t* x11 = connection_.get();
        if (xcb_connection_has_error(x11) != 0) {
            throw std::runtime_error("there is no X11 clipboard; under Wayland, install wl-clipboard");
        }
        const xcb_window_t window = xcb_generate_id(x11);
        xcb_create_window(x11, 0, window, xcb_setup_roots_iterator(xcb_get_setup(x11)).data->root, 0, 0, 1, 1, 0,
                          XCB_WINDOW_CLASS_INPUT_ONLY, XCB_COPY_FROM_PARENT, 0, nullptr);
        offered_ = {atom("TARGETS"), atom("image/png")};
        const xcb_atom_t clipboard = atom("CLIPBOARD");
        xcb_set_selection_owner(x11, window, clipboard, XCB_CURRENT_TIME);
        const X11Reply<xcb_get_selection_owner_reply_t> owner(
            xcb_get_selection_owner_reply(x11, xcb_get_selection_owner(x11, clipboard), nullptr));
        if (!owner || owner->owner != window) {
            throw std::runtime_error("the display would not give up its clipboard; try again");
        }
        thread_ = std::thread([this] { serve(); });
    }

    ~SelectionOwner() {
        // This ends the thread's wait.
        ::shutdown(xcb_get_file_descriptor(connection_.get()), SHUT_RDWR);
        thread_.join();
    }

    SelectionOwner(const SelectionOwner&) = delete;
    SelectionOwner& operator=(const SelectionOwner&) = delete;

private:
    xcb_atom_t atom(std::string_view name) {
        const xcb_intern_atom_cookie_t asked =
            xcb_intern_atom(connection_.get(), 0, static_cast<std::uint16_t>(name.size()), name.data());
        const X11Reply<xcb_intern_atom_reply_t> reply(xcb_intern_atom_reply(connection_.get(), asked, nullptr));
        return reply ? reply->atom : xcb_atom_t{XCB_ATOM_NONE};
    }

    void serve() {
        while (const X11Reply<xcb_generic_event_t> event{xcb_wait_for_event(connection_.get())}) {
            const unsigned kind = event->response_type & 0x7fU;
            if (kind == XCB_SELECTION_REQUEST) {
                answer(*reinterpret_cast<const xcb_selection_request_event_t*>(event.get()));
            } else if (kind == XCB_SELECTION_CLEAR) {
                png_ = std::string();
                return;
            }
        }
    }

    void answer(const xcb_selection_request_event_t& request) {
        // Every server takes a request of this size.
        constexpr std::size_t pieceBytes = 200'000;
        xcb_connection_t* x11 = connection_.get();
        xcb_atom_t property = request.property != XCB_ATOM_NONE ? request.property : request.target;
        if (request.target == offered_[0]) {
            xcb_change_property(x11, XCB_PROP_MODE_REPLACE, request.requestor, property, XCB_ATOM_ATOM, 32,
                                offered_.size(), offered_.data());
        } else if (request.target == offered_[1]) {
            for (std::size_t start = 0; start < png_.size(); start += pieceBytes) {
                xcb_change_property(x11, start == 0 ? XCB_PROP_MODE_REPLACE : XCB_PROP_MODE_APPEND, request.requestor,
                                    property, request.target, 8, std::min(pieceBytes, png_.size() - start),
                                    &png_[start]);
            }
        } else {
            property = XCB_ATOM_NONE;
        }
        const xcb_selection_notify_event_t notice{.response_type = XCB_SELECTION_NOTIFY,
                                                  .time = request.time,
                                                  .requestor = request.requestor,
                                                  .selection = request.selection,
                                                  .target = request.target,
                                                  .property = property};
        // An event on the wire is longer than this struct.
        std::array<char, 32> bytes{};
        std::memcpy(bytes.data(), &notice, sizeof notice);
        xcb_send_event(x11, 0, request.requestor, XCB_EVENT_MASK_NO_EVENT, bytes.data());
        xcb_flush(x11);
    }

    X11Connection connection_ = connectToX11();
    std::string png_;
    /// TARGETS, and image/png.
    std::array<xcb_atom_t, 2> offered_{};
    std::thread thread_;
};

} // namespace

void copyPngToClipboard(std::string png) {
    if (std::getenv("WAYLAND_DISPLAY") != nullptr && copyWithWlCopy(png)) {
        return;
    }
    // Xwayland passes this on to Wayland's programs.
    static std::unique_ptr<SelectionOwner> owner;
    owner = std::make_unique<SelectionOwner>(std::move(png));
}

} // namespace linden
