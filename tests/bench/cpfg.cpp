#include "bench/cpfg.hpp"

#include "base/files.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

namespace linden::bench {

namespace fs = std::filesystem;

Cpfg::Cpfg(const fs::path& binary, const fs::path& twins) : binary_(fs::absolute(binary)) {
    if (!fs::is_regular_file(binary_)) {
        throw std::runtime_error(fmt::format("there is no cpfg binary at '{}'", binary.string()));
    }
    if (!fs::exists(twins / "grey.map")) {
        throw std::runtime_error(
            fmt::format("cpfg's workloads are not in '{}'; name their folder with --twins", twins.string()));
    }
    std::string pattern = fs::temp_directory_path() / "linden-bench-XXXXXX";
    if (mkdtemp(pattern.data()) == nullptr) {
        throw FileError("create", pattern, {errno, std::generic_category()});
    }
    scratch_ = pattern;
    fs::copy(twins, scratch_);
    writeFile(scratch_ / "start-up.l", "Lsystem: 1\nderivation length: 1\nAxiom: F\nF --> F\nendlsystem\n");
    fs::copy(LINDEN_SOURCE_DIR "/tests/bench/workloads/topiary.l", scratch_);
    for (const char* view : {"start-up.v", "topiary.v"}) {
        fs::copy(scratch_ / "plant.v", scratch_ / view);
    }

    // It calls its preprocessor, which is built beside it, by name.
    const char* path = std::getenv("PATH");
    setenv("PATH", fmt::format("{}:{}", binary_.parent_path().string(), path != nullptr ? path : "").c_str(), 1);
    setenv("QT_QPA_PLATFORM", "offscreen", 1);
}

Cpfg::~Cpfg() {
    std::error_code ignored;
    fs::remove_all(scratch_, ignored);
}

void Cpfg::run(std::string_view name) const {
    launch(name, {});
}

void Cpfg::startUp() const {
    launch("start-up", {});
}

std::string Cpfg::word(std::string_view name) const {
    launch(name, {"-str", "word.txt"});
    std::string text = readFile(scratch_ / "word.txt", std::size_t{1} << 30U);
    std::erase_if(text, [](char c) { return c <= ' '; });
    return text;
}

void Cpfg::launch(std::string_view name, std::vector<std::string> options) const {
    options.insert(options.begin(), {binary_.string(), "-g", "-m", "grey.map"});
    options.insert(options.end(), {fmt::format("{}.l", name), fmt::format("{}.v", name)});
    std::vector<char*> words(options.size() + 1);
    std::ranges::transform(options, words.begin(), [](std::string& word) { return word.data(); });
    // After a fork, this process would take a fault on each page that it next writes.
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addchdir_np(&actions, scratch_.c_str());
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
    pid_t child = 0;
    const int failure = posix_spawn(&child, words[0], &actions, nullptr, words.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    int status = -1;
    if (failure != 0 || waitpid(child, &status, 0) != child || status != 0) {
        throw std::runtime_error(fmt::format("'{}' failed on the workload '{}'", binary_.string(), name));
    }
}

} // namespace linden::bench
