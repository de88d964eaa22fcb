-- What a user does and sees in Neovim. The tests run in a folder of their own, with the server on PATH.
local M = {}

---@type string[]
M.messages = {}
---@type string[]
M.opened = {}

vim.notify = function(message)
  table.insert(M.messages, message)
end
vim.ui.open = function(path)
  table.insert(M.opened, path)
end

---@generic T
---@param what string
---@param attempt fun(): T?
---@return T
function M.wait_for(what, attempt)
  local result
  vim.wait(60000, function()
    result = attempt()
    return result and true or false
  end, 20)
  return result or error(("no %s in\n%s\nmessages: %s"):format(what, M.text(), vim.inspect(M.messages)), 2)
end

function M.equal(actual, expected)
  if not vim.deep_equal(actual, expected) then
    error(("expected %s, got %s"):format(vim.inspect(expected), vim.inspect(actual)), 2)
  end
end

---@param buffer? integer
---@return string
function M.text(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer or 0, 0, -1, false), "\n")
end

--- Opens a new file, and waits for the server's first verdict on it.
---@param name string
---@param text string
function M.open(name, text)
  vim.fn.writefile(vim.split(text, "\n"), name)
  vim.cmd("silent only | silent edit " .. name)
  M.wait_for("verdict", function()
    return vim.b.gramlens_status
  end)
end

---@param keys string
function M.press(keys)
  vim.api.nvim_feedkeys(vim.keycode(keys), "mx", false)
end

---@param code string
---@return vim.Diagnostic?
function M.diagnostic(code)
  return vim.iter(vim.diagnostic.get(0)):find(function(diagnostic)
    return diagnostic.code == code
  end)
end

---@param code string
---@return vim.Diagnostic
function M.wait_for_diagnostic(code)
  return M.wait_for(code, function()
    return M.diagnostic(code)
  end)
end

---@param pattern string
function M.wait_for_message(pattern)
  M.wait_for("message " .. pattern, function()
    return table.concat(M.messages, "\n"):find(pattern)
  end)
  M.messages = {}
end

---@return string
function M.hover()
  M.press("K")
  local window = M.wait_for("hover", function()
    return vim.b.lsp_floating_preview
  end)
  local text = M.text(vim.api.nvim_win_get_buf(window))
  vim.api.nvim_win_close(window, true)
  return text
end

--- Runs the tests in order, and quits as a user does.
---@param tests [string, fun()][]
function M.run(tests)
  local failures = 0
  for _, test in ipairs(tests) do
    M.messages = {}
    local passed, failure = xpcall(test[2], debug.traceback)
    io.stdout:write(passed and "ok " or "FAILED ", test[1], "\n", failure and failure .. "\n" or "")
    failures = failures + (passed and 0 or 1)
  end
  vim.cmd(failures == 0 and "qall!" or "cquit")
end

return M
