# Writes OUTPUT, a C++ source in which FUNCTION returns the names and bytes of FILES.
set(entries "")
foreach(path IN LISTS FILES)
  get_filename_component(name ${path} NAME)
  file(SIZE ${path} size)
  file(READ ${path} bytes HEX)
  string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${bytes}")
  string(APPEND entries "        {\"${name}\", {\"${bytes}\", ${size}}},\n")
endforeach()
file(WRITE ${OUTPUT} "#include \"base/embedded.hpp\"
#include <vector>
std::span<const linden::EmbeddedFile> linden::${FUNCTION}() {
    static const std::vector<EmbeddedFile> files{
${entries}    };
    return files;
}
")
