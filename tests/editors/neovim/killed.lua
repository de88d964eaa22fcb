-- Neovim dies with no time to stop the server.
require("editor").open("a.bnf", "S → a")
io.stdout:write("attached")
io.stdout:flush()
vim.uv.kill(vim.uv.os_getpid(), "sigkill")
