find_package(CLI11 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(stc ${sources})
set_target_properties(stc PROPERTIES UNITY_BUILD ${STC_UNITY} RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
target_link_libraries(stc PRIVATE stc_toolchain stc_monitor stc_lsp stc_report CLI11::CLI11)
target_compile_options(stc PRIVATE $<$<CONFIG:Release>:-Og>)
stc_ship_files(${CMAKE_CURRENT_SOURCE_DIR}/starter starter *.st *.csv *.toml)
add_dependencies(stc stc_runtime_files)
# CLI11 takes three times as long to compile with optimisation, and runs for a millisecond either way.
set_source_files_properties(arguments.cpp PROPERTIES COMPILE_OPTIONS -O0)

# A sanitizer brings its own allocator.
if(NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize=")
  find_library(MIMALLOC mimalloc REQUIRED)
  target_link_libraries(stc PRIVATE ${MIMALLOC})
  set_source_files_properties(allocator.cpp PROPERTIES COMPILE_DEFINITIONS STC_MIMALLOC)
endif()

# lib/stc/stc-verify is stc with the verifier linked in. `stc verify` hands over to it.
add_executable(stc-verify $<TARGET_OBJECTS:stc>)
set_target_properties(stc-verify PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${STC_RUNTIME_OUTPUT})
get_target_property(libraries stc LINK_LIBRARIES)
target_link_libraries(stc-verify PRIVATE $<LINK_LIBRARY:WHOLE_ARCHIVE,stc_verify> ${libraries})
add_dependencies(stc-verify stc)
