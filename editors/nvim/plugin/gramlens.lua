if vim.g.loaded_gramlens then
  return
end
vim.g.loaded_gramlens = true

if vim.fn.has("nvim-0.11") == 0 then
  vim.notify("gramlens needs Neovim 0.11 or later", vim.log.levels.ERROR)
  return
end

-- Plug-in managers know only the repository's root, so sourcing this file has to be enough.
if #vim.api.nvim_get_runtime_file("lsp/gramlens.lua", false) == 0 then
  vim.opt.runtimepath:append(vim.fn.fnamemodify(debug.getinfo(1, "S").source:sub(2), ":p:h:h"))
end

-- Neovim has file types for .y, .yy, .g4, .mly, .l and .mll already.
vim.filetype.add({
  extension = {
    abnf = "abnf",
    answer = "answer",
    bison = "yacc",
    bnf = "bnf",
    cup = "cup",
    ebnf = "ebnf",
    flex = "lex",
    grammar = "bnf",
    jflex = "lex",
    jison = "yacc",
    lalrpop = "lalrpop",
    lemon = "lemon",
    lpp = "lex",
    racc = "yacc",
    ry = "yacc",
    yacc = "yacc",
    ypp = "yacc",
  },
  pattern = {
    -- LLVM has this extension too.
    [".*%.ll"] = function(_, buffer)
      return buffer and vim.list_contains(vim.api.nvim_buf_get_lines(buffer, 0, -1, false), "%%") and "lex" or nil
    end,
  },
})

vim.api.nvim_set_hl(0, "@lsp.typemod.function.nullable", { italic = true, default = true })

vim.api.nvim_create_user_command("Gramlens", function(call)
  require("gramlens.command").run(call.args, call.bang)
end, {
  desc = "Show the sets, tables and diagrams of this grammar",
  nargs = "+",
  bang = true,
  complete = function(lead, line, column)
    return require("gramlens.command").complete(lead, line:sub(1, column))
  end,
})

require("gramlens.server").enable()
