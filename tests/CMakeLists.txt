add_library(test_main OBJECT support/main.cpp)
target_link_libraries(test_main PUBLIC doctest::doctest)
target_include_directories(test_main PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(test_main PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS
  LINDEN_SOURCE_DIR="${PROJECT_SOURCE_DIR}" LINDEN_BINARY="$<TARGET_FILE:linden>")

# ThreadSanitizer slows a test twenty times, so it runs only the growth tests that set a thread count, and no
# scene test that loops over presets.
if(LINDEN_SANITIZE STREQUAL thread)
  set(growth_options "--test-case=*threads*")
  set(scene_options "--test-case-exclude=*presets*,*species*")
endif()

# Makes one test program of a folder.
function(linden_suite name)
  file(GLOB sources CONFIGURE_DEPENDS ${name}/*.cpp)
  if(name STREQUAL bench)
    # The folder holds the benchmark programs too.
    list(FILTER sources INCLUDE REGEX "_test\\.cpp$")
  endif()
  add_executable(${name}_tests ${sources})
  linden_join_folders(${name}_tests ${sources})
  target_link_libraries(${name}_tests PRIVATE test_main ${ARGN})
  # Optimising thousands of assertions takes far longer than running them.
  target_compile_options(${name}_tests PRIVATE -Og)
  add_test(NAME ${name} COMMAND ${name}_tests ${${name}_options})
endfunction()

# The plain route that the fast ones are tested and timed against, and the flat buffer that the benchmark fills.
add_library(reference_route STATIC reference/draw.cpp reference/flatten.cpp reference/random_grammar.cpp
  reference/rewrite.cpp)
target_include_directories(reference_route PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(reference_route PUBLIC linden_grammar linden_model)

linden_suite(grammar linden_grammar)
linden_suite(model linden_model)
linden_suite(growth linden_growth reference_route)
linden_suite(turtle linden_turtle reference_route)
linden_suite(cpfg linden_cpfg)
linden_suite(scene linden_scene)
linden_suite(species linden_scene)
linden_suite(import linden_formats)
linden_suite(render linden_render linden_bench linden_formats)
linden_suite(bench linden_bench)
linden_suite(viewer linden_viewer)
linden_suite(docs linden_scene)
linden_suite(fuzz linden_scene)

# Runs the unittest scripts of a folder against the shipped program.
find_package(Python3 3.11 REQUIRED COMPONENTS Interpreter)
function(linden_script_suite name)
  add_custom_target(${name}_tests DEPENDS linden)
  add_test(NAME ${name} COMMAND Python3::Interpreter -B -m unittest discover -s ${CMAKE_CURRENT_SOURCE_DIR}/${name})
  # Mesa is unloaded before the leak check, which then takes the driver's own tables for leaks.
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "LINDEN_BINARY=$<TARGET_FILE:linden>;ASAN_OPTIONS=detect_leaks=0")
endfunction()

linden_script_suite(cli)
linden_script_suite(export)
linden_script_suite(window)
linden_script_suite(stored)
linden_script_suite(baselines)
# The longest start first, so that the others fill the second core.
set_tests_properties(window export PROPERTIES COST 1000)
set_property(TEST baselines APPEND PROPERTY ENVIRONMENT LINDEN_BASELINE_FAILURES=${PROJECT_BINARY_DIR}/baseline-failures)

# Makes the program that `./dev bench NAME` runs, of bench/NAME.cpp.
function(linden_benchmark name)
  add_executable(${name}_bench EXCLUDE_FROM_ALL bench/${name}.cpp)
  target_include_directories(${name}_bench PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_compile_definitions(${name}_bench PRIVATE LINDEN_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(${name}_bench PRIVATE ${ARGN})
endfunction()

linden_benchmark(generation linden_turtle reference_route)
target_sources(generation_bench PRIVATE bench/cpfg.cpp)

if(LINDEN_SANITIZE MATCHES "fuzzer-no-link")
  add_executable(fuzzer fuzz/target.cpp)
  target_link_libraries(fuzzer PRIVATE linden_scene)
  target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
  # The importers alone, since the rest of their layer is slow to build with sanitizers.
  file(GLOB importers CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/formats/import/*.cpp
    ${PROJECT_SOURCE_DIR}/src/formats/dialects/*.cpp)
  add_executable(import_fuzzer import/fuzz_target.cpp ${importers})
  linden_join_folders(import_fuzzer ${importers})
  target_include_directories(import_fuzzer PRIVATE ${PROJECT_BINARY_DIR}/layers/formats)
  target_link_libraries(import_fuzzer PRIVATE linden_turtle)
  target_link_options(import_fuzzer PRIVATE -fsanitize=fuzzer)
  # Of the grammar's layer it needs one header, and so need not wait for the rest.
  file(GLOB cpfg CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/cpfg/*.cpp)
  add_executable(cpfg_fuzzer cpfg/fuzz_target.cpp ${cpfg})
  linden_join_folders(cpfg_fuzzer ${cpfg})
  target_include_directories(cpfg_fuzzer PRIVATE ${PROJECT_BINARY_DIR}/layers/cpfg ${PROJECT_BINARY_DIR}/layers/grammar)
  target_link_libraries(cpfg_fuzzer PRIVATE linden_model)
  target_link_options(cpfg_fuzzer PRIVATE -fsanitize=fuzzer)
endif()
