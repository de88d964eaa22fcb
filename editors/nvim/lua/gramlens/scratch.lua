-- Scratch buffers that show the server's text and lead back to the grammar.
local server = require("gramlens.server")

local M = {}

--- The grammar that the current buffer is, or was made from.
---@return integer
function M.grammar()
  return vim.b.gramlens_grammar or vim.api.nvim_get_current_buf()
end

---@param buffer integer
local function focus_or_split(buffer)
  local window = vim.fn.bufwinid(buffer)
  if window == -1 then
    vim.api.nvim_open_win(buffer, true, { split = "below" })
  else
    vim.api.nvim_set_current_win(window)
  end
end

local function jump_to_rule()
  local grammar, text = M.grammar(), vim.api.nvim_get_current_line()
  local character = vim.str_utfindex(text, server.encoding, vim.api.nvim_win_get_cursor(0)[2], false)
  server.execute(grammar, "locate", { text = text, character = character }, function(location)
    if not location then
      return server.notify("this line names no rule", vim.log.levels.INFO)
    end
    focus_or_split(grammar)
    vim.lsp.util.show_document(location, server.encoding)
  end)
end

---@param name string
---@return integer
local function buffer_named(name)
  local buffer = vim.fn.bufadd(name)
  for option, value in pairs({ buftype = "nofile", bufhidden = "wipe", swapfile = false }) do
    vim.bo[buffer][option] = value
  end
  vim.keymap.set("n", "<CR>", jump_to_rule, { buffer = buffer, desc = "Jump to the rule" })
  vim.keymap.set("n", "q", "<Cmd>quit<CR>", { buffer = buffer, desc = "Close", nowait = true })
  return buffer
end

--- Shows a view of a grammar, in the window that had that view before if there is one.
---@param grammar integer
---@param view string
---@param text string
function M.show(grammar, view, text)
  local buffer = buffer_named(("gramlens://%d/%s"):format(grammar, view))
  vim.b[buffer].gramlens_grammar = grammar
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, vim.split(text, "\n", { trimempty = true }))
  vim.bo[buffer].modifiable = false
  focus_or_split(buffer)
  vim.bo[buffer].filetype = "gramlens"
  vim.wo[0][0].wrap = false
end

return M
