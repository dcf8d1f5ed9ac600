stc_stage(lsp stc_monitor Threads::Threads)
