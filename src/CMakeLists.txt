# Makes a library of one folder. Its headers are reached through a folder of their own, so including a layer that is
# not listed here fails to build.
function(linden_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${name}/*.cpp ${name}/*.hpp)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  set(headers ${PROJECT_BINARY_DIR}/layers/${name})
  file(MAKE_DIRECTORY ${headers})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${name} ${headers}/${name} SYMBOLIC)
  add_library(linden_${name} STATIC ${sources})
  linden_join_folders(linden_${name} ${sources})
  target_include_directories(linden_${name} PUBLIC ${headers})
  target_link_libraries(linden_${name} PUBLIC ${ARGN})
endfunction()

# Compiles files into a layer, behind the function of that name in base/embedded.hpp.
function(linden_embed layer function)
  set(source ${CMAKE_CURRENT_BINARY_DIR}/${function}.cpp)
  add_custom_command(
    OUTPUT ${source}
    COMMAND ${CMAKE_COMMAND} -DFUNCTION=${function} "-DFILES=${ARGN}" -DOUTPUT=${source}
            -P ${CMAKE_CURRENT_SOURCE_DIR}/embed.cmake
    DEPENDS embed.cmake ${ARGN}
    COMMENT "Embedding ${function}"
    VERBATIM)
  target_sources(linden_${layer} PRIVATE ${source})
  set_source_files_properties(${source} PROPERTIES COMPILE_OPTIONS -Wno-overlength-strings)
endfunction()

linden_layer(base fmt::fmt Threads::Threads)
linden_layer(language linden_base glm::glm)
linden_layer(grammar linden_language)
linden_layer(model linden_base glm::glm)
linden_layer(growth linden_grammar)
linden_layer(turtle linden_growth linden_model)
linden_layer(cpfg linden_grammar linden_model)
linden_layer(scene linden_turtle linden_cpfg PNG::PNG JPEG::JPEG TinyGLTF::TinyGLTF tinyobjloader::tinyobjloader
  meshoptimizer::meshoptimizer)
linden_layer(formats linden_scene)
linden_layer(render linden_scene glad)
linden_layer(bench linden_render)
linden_layer(capture linden_render linden_formats)
linden_layer(viewer linden_capture glfw PkgConfig::imgui Freetype::Freetype Fontconfig::Fontconfig
  PkgConfig::xcb nlohmann_json::nlohmann_json)
linden_layer(cli linden_viewer linden_bench CLI11::CLI11 nlohmann_json::nlohmann_json)

target_compile_definitions(linden_viewer PUBLIC GLFW_INCLUDE_NONE)
# These three spend their time waiting, so heavier optimisation would only slow the build.
target_compile_options(linden_capture PRIVATE $<$<CONFIG:Release>:-O1>)
target_compile_options(linden_viewer PRIVATE $<$<CONFIG:Release>:-O1>)
target_compile_options(linden_cli PRIVATE $<$<CONFIG:Release>:-O1>)
target_compile_definitions(linden_cli PRIVATE LINDEN_VERSION="${PROJECT_VERSION}")

file(GLOB presets CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/presets/*.lsys)
file(GLOB shaders CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/shaders/*)
file(GLOB thumbnails CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/docs/gallery/*.jpg)
linden_embed(scene embeddedPresets ${presets})
linden_embed(render embeddedShaders ${shaders})
linden_embed(viewer embeddedFonts ${LINDEN_TEXT_FONT} ${LINDEN_HEADING_FONT} ${LINDEN_CODE_FONT})
linden_embed(viewer embeddedThumbnails ${thumbnails})

add_executable(linden cli/main.cpp)
target_link_libraries(linden PRIVATE linden_cli)
set_target_properties(linden PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_subdirectory(install)
