-- Finding, starting and asking the language server.
local draft = require("gramlens.draft")

local M = {}

M.encoding = "utf-16"

local extension_of_filetype = {
  abnf = "abnf",
  antlr = "g4",
  antlr4 = "g4",
  answer = "answer",
  bnf = "bnf",
  cup = "cup",
  ebnf = "ebnf",
  javascript = "js",
  jflex = "jflex",
  lalrpop = "lalrpop",
  lemon = "lemon",
  lex = "l",
  menhir = "mly",
  ocaml = "mly",
  yacc = "y",
}
-- Of these, only a file with a name such as expr.answer.md is served.
local answer_filetypes = { "csv", "markdown", "plaintex", "tex", "text", "tsv" }
M.filetypes = vim.list_extend(vim.tbl_keys(extension_of_filetype), answer_filetypes)

local checkout = vim.fn.fnamemodify(debug.getinfo(1, "S").source:sub(2), ":p:h:h:h:h:h")

M.remedy = ("Run `cargo build --release --locked` in %s, or put gramlens on PATH."):format(checkout)

---@param message string
---@param level? integer An error unless given.
function M.notify(message, level)
  vim.notify("gramlens: " .. message, level or vim.log.levels.ERROR)
end

--- The server on PATH, or else the one built in the plug-in's own checkout.
---@return string
function M.find()
  local built = vim.fn.exepath(vim.fs.joinpath(checkout, "target", "release", "gramlens"))
  return vim.fn.executable("gramlens") == 0 and built ~= "" and built or "gramlens"
end

--- The program that the configuration starts, unless the user starts it with a function.
---@return string?
function M.program()
  local cmd = vim.lsp.config.gramlens.cmd
  return type(cmd) == "table" and cmd[1] or nil
end

---@param buffer integer
---@return boolean
local function is_grammar(buffer)
  local filetype = vim.bo[buffer].filetype
  local name = vim.api.nvim_buf_get_name(buffer)
  -- The files of Menhir and ocamllex share OCaml's file type.
  if filetype == "ocaml" and not name:find("%.ml[ly]$") then
    return false
  elseif filetype == "javascript" and vim.fs.basename(name) ~= "grammar.js" then
    return false
  elseif vim.list_contains(answer_filetypes, filetype) and not name:find("%.answer%.%w+$") then
    return false
  end
  return vim.bo[buffer].buftype == "" and vim.list_contains(M.filetypes, filetype)
end

--- Why the server cannot start, with the remedy.
---@return string?
local function obstacle()
  local program = M.program()
  if program and vim.fn.executable(program) == 0 then
    return ("cannot find the server `%s`. %s Then run :Gramlens restart."):format(program, M.remedy)
  end
end

---@param buffer integer
---@return boolean
local function has_name(buffer)
  return vim.api.nvim_buf_get_name(buffer) ~= ""
end

---@param buffer integer
local function ensure_name(buffer)
  if not has_name(buffer) then
    local name = draft.name(buffer, extension_of_filetype[vim.bo[buffer].filetype])
    M.notify(("this buffer is called %s until you write it under a name of your own"):format(name), vim.log.levels.INFO)
  end
end

---@param buffer integer
---@return boolean
function M.serves(buffer)
  return is_grammar(buffer) and has_name(buffer) and not obstacle()
end

---@param buffer? integer All buffers unless given.
---@return vim.lsp.Client[]
function M.clients(buffer)
  return vim.lsp.get_clients({ name = "gramlens", bufnr = buffer })
end

---@param buffer integer
local function attach(buffer)
  if M.serves(buffer) and #M.clients(buffer) == 0 then
    vim.api.nvim_exec_autocmds("FileType", { buffer = buffer, group = "nvim.lsp.enable", modeline = false })
  end
end

---@param buffer integer
local function detach(buffer)
  for _, client in ipairs(M.clients(buffer)) do
    vim.lsp.buf_detach_client(buffer, client.id)
  end
end

---@param buffer integer
local function welcome(buffer)
  if not (vim.api.nvim_buf_is_loaded(buffer) and is_grammar(buffer)) then
    return
  end
  local problem = obstacle()
  if problem then
    vim.notify_once("gramlens: " .. problem, vim.log.levels.WARN)
  else
    ensure_name(buffer)
  end
end

function M.enable()
  local group = vim.api.nvim_create_augroup("gramlens", {})
  local function on(events, pattern, handle)
    vim.api.nvim_create_autocmd(events, {
      group = group,
      pattern = pattern,
      callback = function(event)
        handle(event.buf)
      end,
    })
  end
  -- A moment later, since a plug-in may set a scratch buffer's file type before its buffer type.
  on("FileType", M.filetypes, vim.schedule_wrap(welcome))
  -- The server knows a buffer by its name, and Neovim does not tell it of a new one.
  on("BufFilePre", "*", detach)
  on({ "BufFilePost", "BufWritePost" }, "*", attach)
  vim.lsp.enable("gramlens")
end

function M.restart()
  for _, client in ipairs(M.clients()) do
    client:stop()
  end
  vim.wait(2000, function()
    return #M.clients() == 0
  end)
  -- This reads the configuration again, and so finds a server that was built meanwhile.
  vim.lsp.config("gramlens", {})
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    welcome(buffer)
    attach(buffer)
  end
end

---@param code integer
---@param signal integer
function M.report_exit(code, signal)
  local sigterm = 15
  if code ~= 0 or (signal ~= 0 and signal ~= sigterm) then
    M.notify("the server stopped unexpectedly. :Gramlens restart starts it again, and :checkhealth gramlens has more.")
  end
end

--- Runs a command of the server on a grammar, and shows a failure to the user.
---@param buffer integer
---@param name string
---@param argument table
---@param on_result fun(result: any)
function M.execute(buffer, name, argument, on_result)
  if not vim.api.nvim_buf_is_loaded(buffer) then
    return M.notify("the grammar is no longer open")
  elseif not is_grammar(buffer) then
    return M.notify("this buffer is no grammar. If it is one, set its file type, as in `:set filetype=bnf`.")
  end
  ensure_name(buffer)
  -- Right after `nvim FILE +Gramlens…` the server is still starting.
  local is_ready = M.serves(buffer) and vim.wait(3000, function()
    return #M.clients(buffer) > 0
  end)
  if not is_ready then
    return M.notify(obstacle() or "the server is not running. :Gramlens restart starts it.")
  end
  local arguments = { vim.tbl_extend("force", argument, { uri = vim.uri_from_bufnr(buffer) }) }
  M.clients(buffer)[1]:request("workspace/executeCommand", {
    command = "gramlens." .. name,
    arguments = arguments,
  }, function(failure, result)
    if failure then
      M.notify(failure.message)
    else
      on_result(result)
    end
  end, buffer)
end

return M
