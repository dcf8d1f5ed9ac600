# Each library has the main() of one kind of executable: what `stc test` runs, and what `stc sim` runs.
add_library(stc_testing STATIC test_main.cpp test_run.cpp isolation.cpp suites.cpp suite_run.cpp)
add_library(stc_simulation STATIC simulation_main.cpp random_inputs.cpp counterexample.cpp recorder.cpp)
foreach(library stc_testing stc_simulation)
  target_link_libraries(${library} PUBLIC stc_runtime)
  target_compile_options(${library} PRIVATE -ffunction-sections -fdata-sections)
  set_target_properties(${library} PROPERTIES UNITY_BUILD ${STC_UNITY})
  stc_ship_library(${library})
endforeach()
