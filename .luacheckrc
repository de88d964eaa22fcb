std = "luajit"
globals = { "vim" }
include_files = { "editors/nvim/**/*.lua", "tests/editors/**/*.lua" }
