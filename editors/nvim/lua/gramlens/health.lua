-- :checkhealth gramlens
local server = require("gramlens.server")

local M = {}

---@param program string
local function check_program(program)
  if vim.fn.executable(program) == 0 then
    return vim.health.error(("Cannot find the server `%s`"):format(program), server.remedy)
  end
  local run = vim.system({ program, "--version" }, { text = true }):wait(10000)
  if run.code == 0 and vim.startswith(run.stdout, "gramlens ") then
    vim.health.ok(("%s at %s"):format(vim.trim(run.stdout), vim.fn.exepath(program)))
  else
    vim.health.error(("`%s --version` does not answer as gramlens does\n%s"):format(program, run.stderr), server.remedy)
  end
end

local function check_buffers()
  local clients = server.clients()
  if #clients == 0 then
    vim.health.info("No server is running. One starts when a grammar is opened.")
  end
  for _, client in ipairs(clients) do
    for buffer in pairs(client.attached_buffers) do
      vim.health.ok(("Attached to %s: %s"):format(vim.fn.bufname(buffer), vim.b[buffer].gramlens_status or "analysing"))
      for _, skipped in ipairs(vim.b[buffer].gramlens_skipped or {}) do
        vim.health.info("Skipped: " .. skipped.reason)
      end
    end
  end
end

function M.check()
  vim.health.start("gramlens")
  if vim.fn.has("nvim-0.11") == 0 then
    return vim.health.error("Neovim 0.11 or later is needed")
  end
  local program = server.program()
  if program then
    check_program(program)
  end
  check_buffers()
  vim.health.info("The server's log is " .. vim.lsp.log.get_filename())
end

return M
