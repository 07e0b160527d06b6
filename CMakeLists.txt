cmake_minimum_required(VERSION 3.24)
project(Linden VERSION 0.1.0 DESCRIPTION "A real-time 3D viewer for L-systems" LANGUAGES C CXX)

option(LINDEN_TESTS "Build the tests" ON)
option(LINDEN_WARNINGS_AS_ERRORS "Fail the build on a compiler warning" OFF)
option(LINDEN_UNITY "Compile each folder as one file: far quicker from scratch, slower after an edit" ON)
set(LINDEN_SANITIZE "" CACHE STRING "Sanitizers to build with, as for -fsanitize=")

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

if(LINDEN_SANITIZE)
  add_compile_options(-fsanitize=${LINDEN_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${LINDEN_SANITIZE})
endif()

add_subdirectory(third_party)

# Fused multiply-adds round differently, and a file with a seed must give the same tree on every processor.
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers -ffp-contract=off -fno-math-errno)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # False alarms: the first takes a joined source for a header, and the others misread std::string and std::optional.
  add_compile_options(-Wno-subobject-linkage -Wno-array-bounds -Wno-stringop-overread -Wno-maybe-uninitialized)
endif()
if(LINDEN_WARNINGS_AS_ERRORS)
  add_compile_options(-Werror)
endif()

# Most of a small file's compile time goes to the standard headers, which a folder then reads only once.
function(linden_join_folders target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${LINDEN_UNITY} UNITY_BUILD_MODE GROUP)
  foreach(source IN LISTS ARGN)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()

add_subdirectory(src)
if(LINDEN_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
