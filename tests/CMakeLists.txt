find_package(doctest REQUIRED)

file(GLOB unit_sources CONFIGURE_DEPENDS unit/*.cpp)
add_executable(unit_tests ${unit_sources})
set_target_properties(unit_tests PROPERTIES UNITY_BUILD ${STC_UNITY})
# A joined source would include doctest's header before main.cpp asks it for main().
set_source_files_properties(unit/main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# Tests run for milliseconds; optimising them would only slow the build.
target_compile_options(unit_tests PRIVATE -O0)
target_compile_definitions(unit_tests PRIVATE DOCTEST_CONFIG_SUPER_FAST_ASSERTS
                                              STC_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(unit_tests PRIVATE
  doctest::doctest
  stc_toolchain
  stc_runtime
  stc_monitor
  stc_report
)
add_test(NAME unit COMMAND unit_tests)

# Debian's pytest belongs to Debian's Python, which need not be the first on PATH. Building needs none.
set(STC_PYTHON /usr/bin/python3 CACHE FILEPATH "The Python that has pytest")
add_test(NAME system WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
         COMMAND ${STC_PYTHON} -B -m pytest --numprocesses=auto --durations=8 --stc=$<TARGET_FILE:stc>)
set_tests_properties(system PROPERTIES TIMEOUT 3000)

if(CMAKE_CXX_FLAGS MATCHES "fuzzer-no-link")
  add_subdirectory(fuzz)
endif()
