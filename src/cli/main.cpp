#include "cli/command_line.hpp"

int main(int argumentCount, char** arguments) {
    return linden::runCommandLine(argumentCount, arguments);
}
