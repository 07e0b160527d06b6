#include "viewer/platform/desktop_dialog.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstdlib>

namespace linden {
namespace {

using Arguments = std::vector<std::string>;

struct Outcome {
    int status = -1;
    std::string output;
};

std::string readUntilClosed(int descriptor, const std::stop_token& stop) {
    std::string output;
    std::array<char, 4096> buffer{};
    pollfd watched{.fd = descriptor, .events = POLLIN};
    while (!stop.stop_requested()) {
        if (::poll(&watched, 1, 200) > 0) {
            const ssize_t count = ::read(descriptor, buffer.data(), buffer.size());
            if (count <= 0) {
                break;
            }
            output.append(buffer.data(), static_cast<std::size_t>(count));
        }
    }
    return output;
}

/// No shell is involved, so a file's name is never read as a command.
Outcome run(Arguments arguments, const std::stop_token& stop) {
    std::array<int, 2> ends{};
    if (::pipe2(ends.data(), O_CLOEXEC) != 0) {
        return {};
    }
    std::vector<char*> pointers(arguments.size() + 1);
    std::ranges::transform(arguments, pointers.begin(), [](std::string& argument) { return argument.data(); });
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
    pid_t child = 0;
    const bool started = ::posix_spawnp(&child, pointers.front(), &actions, nullptr, pointers.data(), environ) == 0;
    posix_spawn_file_actions_destroy(&actions);
    ::close(ends[1]);

    Outcome outcome;
    if (started) {
        outcome.output = readUntilClosed(ends[0], stop);
        if (stop.stop_requested()) {
            ::kill(child, SIGTERM);
        }
        if (int status = 0; ::waitpid(child, &status, 0) == child && WIFEXITED(status)) {
            outcome.status = WEXITSTATUS(status);
        }
    }
    ::close(ends[0]);
    return outcome;
}

std::vector<Arguments> dialogCommands(const FileRequest& request) {
    const std::string start = (request.folder / request.name).string();
    const std::string patterns = fmt::format("*{}", fmt::join(request.extensions, " *"));
    Arguments zenity{"zenity",
                     "--file-selection",
                     "--title=" + request.title,
                     "--filename=" + start,
                     "--file-filter=" + patterns,
                     "--file-filter=All files | *"};
    if (request.saving) {
        zenity.insert(zenity.end(), {"--save", "--confirm-overwrite"});
    }
    const Arguments kdialog{"kdialog",     "--title",
                            request.title, request.saving ? "--getsavefilename" : "--getopenfilename",
                            start,         patterns};
    const char* desktop = std::getenv("XDG_CURRENT_DESKTOP");
    if (desktop != nullptr && std::string_view(desktop).find("KDE") != std::string_view::npos) {
        return {kdialog, zenity};
    }
    return {zenity, kdialog};
}

} // namespace

std::optional<std::filesystem::path> askDesktopForFile(const FileRequest& request, const std::stop_token& stop) {
    constexpr int cancelled = 1;
    for (const Arguments& command : dialogCommands(request)) {
        Outcome outcome = run(command, stop);
        if (outcome.status == cancelled || stop.stop_requested()) {
            return std::filesystem::path{};
        }
        if (outcome.status == 0) {
            if (outcome.output.ends_with('\n')) {
                outcome.output.pop_back();
            }
            return outcome.output;
        }
    }
    return std::nullopt;
}

} // namespace linden
