# What stc needs when it builds a PLC, laid out under lib/stc. Installation copies that folder.
add_custom_target(stc_runtime_files ALL)

# stc_ship_library(TARGET): a static library that PLCs link, as lib/stc/libTARGET.a.
function(stc_ship_library target)
  set_target_properties(${target} PROPERTIES ARCHIVE_OUTPUT_DIRECTORY ${STC_RUNTIME_OUTPUT})
  add_dependencies(stc_runtime_files ${target})
endfunction()

# stc_ship_files(FOLDER DESTINATION PATTERN...): copies what matches under FOLDER to lib/stc/DESTINATION.
function(stc_ship_files folder destination)
  list(TRANSFORM ARGN PREPEND ${folder}/ OUTPUT_VARIABLE patterns)
  file(GLOB_RECURSE files CONFIGURE_DEPENDS RELATIVE ${folder} ${patterns})
  set(copies)
  foreach(file IN LISTS files)
    set(copy ${STC_RUNTIME_OUTPUT}/${destination}/${file})
    add_custom_command(OUTPUT ${copy} DEPENDS ${folder}/${file} COMMENT "Copying ${destination}/${file}"
                       COMMAND ${CMAKE_COMMAND} -E copy ${folder}/${file} ${copy} VERBATIM)
    list(APPEND copies ${copy})
  endforeach()
  cmake_path(RELATIVE_PATH folder BASE_DIRECTORY ${PROJECT_SOURCE_DIR} OUTPUT_VARIABLE origin)
  string(MAKE_C_IDENTIFIER stc_ship_${origin}_${destination} target)
  add_custom_target(${target} DEPENDS ${copies})
  add_dependencies(stc_runtime_files ${target})
endfunction()

# What runs in every scan is compiled for speed. The rest is most of a PLC's size.
set(STC_HOT_SOURCES "/core/|^hal/modbus/|/shared/(format_time|utf8)\\.cpp$")
string(APPEND STC_HOT_SOURCES "|/(analogs|cards|chip8255|input_limits|simulat[a-z]*|trace|value)\\.cpp$")
string(APPEND STC_HOT_SOURCES "|/record/(call_log|flight_recorder)\\.cpp$|/replay/(events|player|rerun)\\.cpp$")
string(APPEND STC_HOT_SOURCES
       "|/realtime/(controller|outputs|own_variables|recorded|sampler|scan_views|scheduler|shared_view|watchdogs)\\.cpp$")

# stc_runtime_sources(TARGET GROUP LEVEL SOURCE...): a release optimises those sources at LEVEL. STC_UNITY joins
# them, except for a main(), which the linker must be able to leave out.
function(stc_runtime_sources target group level)
  set(files)
  set(joined)
  foreach(source IN LISTS ARGN)
    if(STC_UNITY AND NOT source MATCHES "/main\\.cpp$")
      string(APPEND joined "#include \"${source}\"\n")
    else()
      list(APPEND files ${PROJECT_SOURCE_DIR}/${source})
    endif()
  endforeach()
  if(joined)
    file(CONFIGURE OUTPUT ${group}.cpp CONTENT ${joined} @ONLY)
    list(APPEND files ${CMAKE_CURRENT_BINARY_DIR}/${group}.cpp)
  endif()
  target_sources(${target} PRIVATE ${files})
  set_source_files_properties(${files} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:${level}>)
endfunction()

# stc_runtime_layer(NAME FOLDERS folder... USES target...): the objects stc_rt_NAME, from the sources in
# those folders of the project. The first folder's include/, if it has one, holds public headers.
function(stc_runtime_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 layer "" "" "FOLDERS;USES")
  add_library(stc_rt_${name} OBJECT)
  set(sources)
  # Folders are not joined, so a PLC links nothing of one that it does not use.
  foreach(folder IN LISTS layer_FOLDERS)
    file(GLOB found CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/${folder}/*.cpp)
    list(APPEND sources ${found})
    set(hot ${found})
    set(cold ${found})
    list(FILTER hot INCLUDE REGEX "${STC_HOT_SOURCES}")
    list(FILTER cold EXCLUDE REGEX "${STC_HOT_SOURCES}")
    string(MAKE_C_IDENTIFIER ${folder} group)
    stc_runtime_sources(stc_rt_${name} ${group}_hot -O2 ${hot})
    stc_runtime_sources(stc_rt_${name} ${group}_cold -Os ${cold})
  endforeach()
  set_property(TARGET stc_rt_${name} PROPERTY STC_SOURCES ${sources})
  target_link_libraries(stc_rt_${name} PUBLIC ${layer_USES})
  target_include_directories(stc_rt_${name} PUBLIC ${PROJECT_SOURCE_DIR})
  # With these, the linker can drop what a PLC does not use.
  target_compile_options(stc_rt_${name} PRIVATE -ffunction-sections -fdata-sections)

  list(GET layer_FOLDERS 0 first)
  if(EXISTS ${PROJECT_SOURCE_DIR}/${first}/include)
    target_include_directories(stc_rt_${name} PUBLIC ${PROJECT_SOURCE_DIR}/${first}/include)
    stc_ship_files(${PROJECT_SOURCE_DIR}/${first}/include include *.hpp)
  endif()
endfunction()

# stc_join_files(NAME FILE...): lib/stc/source/NAME.cpp, which includes those files of the project.
function(stc_join_files name)
  set(text)
  foreach(source IN LISTS ARGN)
    string(APPEND text "#include \"${source}\"\n")
  endforeach()
  file(CONFIGURE OUTPUT ${STC_RUNTIME_OUTPUT}/source/${name}.cpp CONTENT ${text} @ONLY)
endfunction()

# stc_join_sources(NAME LAYER...): the same, with all sources of those layers.
function(stc_join_sources name)
  set(files)
  foreach(layer IN LISTS ARGN)
    get_property(sources TARGET stc_rt_${layer} PROPERTY STC_SOURCES)
    list(APPEND files ${sources})
  endforeach()
  stc_join_files(${name} ${files})
endfunction()
