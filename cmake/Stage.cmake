# Most compile time goes to the standard headers and their templates, which joined sources share.
option(STC_UNITY "Compile all sources of a library as one" OFF)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

# These do most of a check or a build. Optimising the others as much would only slow the build of stc.
set(STC_HOT_STAGES text syntax ir sema)
set(STC_WARM_STAGES lower optimise codegen)

# stc_stage(NAME LIBRARY...): the library stc_NAME, from the sources under the current folder.
function(stc_stage name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  add_library(stc_${name} STATIC ${sources})
  set_target_properties(stc_${name} PROPERTIES UNITY_BUILD ${STC_UNITY})
  target_include_directories(stc_${name} PUBLIC ${PROJECT_SOURCE_DIR}/transpiler)
  target_link_libraries(stc_${name} PUBLIC ${ARGN})
  if(name IN_LIST STC_WARM_STAGES)
    target_compile_options(stc_${name} PRIVATE $<$<CONFIG:Release>:-Os>)
  elseif(NOT name IN_LIST STC_HOT_STAGES)
    target_compile_options(stc_${name} PRIVATE $<$<CONFIG:Release>:-Og>)
  endif()
endfunction()

# Sources that the build writes, which the linter needs without a whole build.
add_custom_target(stc_generated)

# stc_grammar(TARGET GRAMMAR NAMESPACE): gives TARGET the lexer and parser of grammar/GRAMMAR.g4.
function(stc_grammar target grammar namespace)
  find_program(ANTLR4 antlr4 REQUIRED)
  find_path(ANTLR4_INCLUDE antlr4-runtime.h PATH_SUFFIXES antlr4-runtime REQUIRED)
  # The static runtime saves stc several milliseconds of dynamic linking at every start.
  find_library(ANTLR4_RUNTIME NAMES libantlr4-runtime.a antlr4-runtime REQUIRED)
  set(folder ${CMAKE_CURRENT_BINARY_DIR}/generated)
  set(generated ${folder}/${grammar}Lexer.cpp ${folder}/${grammar}Parser.cpp)
  # A grammar may import parts that are named after it.
  file(GLOB parts CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/grammar/${grammar}*.g4)
  add_custom_command(
    OUTPUT ${generated}
    COMMAND ${ANTLR4} -Dlanguage=Cpp -Werror -no-listener -no-visitor -package ${namespace}
            -o ${folder} ${grammar}.g4
    WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}/grammar
    DEPENDS ${parts})
  add_custom_target(${grammar}_sources DEPENDS ${generated})
  add_dependencies(stc_generated ${grammar}_sources)
  add_library(${grammar}_parser STATIC ${generated})
  add_dependencies(${grammar}_parser ${grammar}_sources)
  target_include_directories(${grammar}_parser SYSTEM PUBLIC ${folder} ${ANTLR4_INCLUDE})
  target_compile_options(${grammar}_parser PRIVATE -w -fno-char8_t)
  target_link_libraries(${grammar}_parser PUBLIC ${ANTLR4_RUNTIME})
  target_link_libraries(${target} PRIVATE ${grammar}_parser)
endfunction()
