# The layers of a PLC, in order. Each uses only what lies before it.
add_library(stc_hal_interface INTERFACE)
target_include_directories(stc_hal_interface INTERFACE ../hal/include)
find_library(MODBUS_LIBRARY modbus REQUIRED)

stc_runtime_layer(shared   FOLDERS runtime/shared)
stc_runtime_layer(core     FOLDERS runtime/core runtime/core/library USES stc_rt_shared)
stc_runtime_layer(os       FOLDERS runtime/os USES stc_rt_core stc_hal_interface Threads::Threads)
stc_runtime_layer(hal      FOLDERS hal USES stc_rt_os)
stc_runtime_layer(state    FOLDERS runtime/state runtime/state/retain USES stc_rt_os)
stc_runtime_layer(io       FOLDERS runtime/io USES stc_rt_state stc_rt_hal)
stc_runtime_layer(sim      FOLDERS runtime/sim USES stc_rt_io)
stc_runtime_layer(record   FOLDERS runtime/record USES stc_rt_sim)
stc_runtime_layer(realtime FOLDERS runtime/realtime USES stc_rt_record)
stc_runtime_layer(servers  FOLDERS runtime/servers/control runtime/servers/alarms runtime/servers/host USES stc_rt_realtime)
stc_runtime_layer(modbus   FOLDERS runtime/servers/modbus hal/modbus USES stc_rt_realtime)
stc_runtime_layer(change   FOLDERS runtime/change USES stc_rt_servers)
stc_runtime_layer(start    FOLDERS runtime/start USES stc_rt_change)

# No PLC links this, only what `stc replay` and `stc test` run.
stc_runtime_layer(replay   FOLDERS runtime/replay USES stc_rt_servers)

# stc ships these as sources. They are compiled here for the warnings and the linter.
stc_runtime_layer(firmware FOLDERS runtime/firmware USES stc_rt_core)
foreach(program IN ITEMS control supervise)
  add_library(stc_image_${program} OBJECT image/${program}.cpp)
  target_link_libraries(stc_image_${program} PRIVATE stc_hal_interface)
endforeach()

# lib/stc/stc-gateway. Its libraries are not looked for, so a folder that was configured without them builds
# it as soon as they are installed. Bundles and images take it as it is, so it brings its own libstdc++.
stc_runtime_layer(gateway FOLDERS runtime/gateway USES stc_rt_shared stc_hal_interface Threads::Threads)
add_executable(stc-gateway)
set_target_properties(stc-gateway PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${STC_RUNTIME_OUTPUT})
target_link_libraries(stc-gateway PRIVATE stc_rt_gateway stc_rt_shared mosquitto)
target_link_options(stc-gateway PRIVATE -static-libstdc++ -static-libgcc -Wl,--gc-sections)

# What stc itself links.
add_library(stc_shared STATIC)
target_link_libraries(stc_shared PUBLIC stc_rt_shared)

# What every PLC links. Its main() is an object of its own, which the linker leaves out of an
# executable that has one.
set(base_layers shared core os hal state io sim)
set(running_layers record realtime servers change start)
add_library(stc_runtime STATIC)
foreach(layer IN LISTS base_layers running_layers)
  target_link_libraries(stc_runtime PUBLIC stc_rt_${layer})
endforeach()
stc_ship_library(stc_runtime)

# Debian has no static libmodbus, so what needs it stays out of every other PLC.
add_library(stc_modbus STATIC)
target_link_libraries(stc_modbus PUBLIC stc_rt_modbus stc_runtime ${MODBUS_LIBRARY})
stc_ship_library(stc_modbus)

# For another processor, stc compiles the runtime itself. Joined into a few files, the sources
# compile several times faster.
stc_ship_files(${CMAKE_CURRENT_SOURCE_DIR} source/runtime *.cpp *.hpp *.h)
stc_ship_files(${PROJECT_SOURCE_DIR}/hal source/hal *.cpp *.hpp *.ld)
stc_join_sources(base ${base_layers})
stc_join_sources(running ${running_layers})
stc_join_sources(modbus modbus)
stc_join_sources(gateway shared gateway)
stc_join_files(firmware
  runtime/core/engine.cpp
  runtime/core/fault.cpp
  runtime/core/instance_name.cpp
  runtime/core/services.cpp
  runtime/core/library/arena.cpp
  runtime/core/library/code_page.cpp
  runtime/core/library/from_text.cpp
  runtime/core/library/pointers.cpp
  runtime/core/library/to_text.cpp
  runtime/core/library/wide_text.cpp
  runtime/shared/format_time.cpp
  runtime/shared/read_time.cpp
  runtime/shared/utf8.cpp
  runtime/firmware/find.cpp
  runtime/firmware/plc.cpp)

stc_ship_files(${CMAKE_CURRENT_SOURCE_DIR}/deploy deploy *.sh *.service)
stc_ship_files(${CMAKE_CURRENT_SOURCE_DIR}/image image *.sh *.cfg)
configure_file(${PROJECT_SOURCE_DIR}/LICENSE ${STC_RUNTIME_OUTPUT}/image/LICENSE COPYONLY)
