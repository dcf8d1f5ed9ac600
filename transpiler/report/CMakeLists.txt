find_package(nlohmann_json REQUIRED)

stc_stage(report stc_draw)
target_link_libraries(stc_report PRIVATE nlohmann_json::nlohmann_json)
# Coverage names its probes as the runtime does.
target_include_directories(stc_report PUBLIC ${PROJECT_SOURCE_DIR}/runtime/core/include)
