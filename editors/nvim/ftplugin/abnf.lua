-- Neovim 0.11 has no ftplugin of its own for ABNF.
vim.bo.commentstring = "; %s"
vim.bo.comments = ":;"
vim.b.undo_ftplugin = (vim.b.undo_ftplugin or "") .. "\n setlocal commentstring< comments<"
