find_package(nlohmann_json REQUIRED)

stc_stage(lsp stc_monitor Threads::Threads)
target_link_libraries(stc_lsp PRIVATE nlohmann_json::nlohmann_json)
