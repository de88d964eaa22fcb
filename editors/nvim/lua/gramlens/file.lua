-- Exports that are written to a file and opened.
local server = require("gramlens.server")

local M = {}

local format_of_extension = { gv = "dot", htm = "html", mmd = "mermaid", tex = "tikz" }

--- Writes beside the file first, so that a failure leaves the old one whole.
---@param path string
---@param content string
---@return string? failure
local function write(path, content)
  local target = vim.uv.fs_realpath(path) or path
  local draft = ("%s.%d.tmp"):format(target, vim.uv.os_getpid())
  local _, failure = pcall(function()
    local file = assert(io.open(draft, "wb"))
    assert(file:write(content))
    assert(file:close())
    assert(vim.uv.fs_rename(draft, target))
  end)
  os.remove(draft)
  return failure and failure:match("[^:]*$")
end

---@param path string
---@param media_type string
local function open(path, media_type)
  if media_type ~= "image/svg+xml" and media_type ~= "text/html" then
    return vim.cmd.split({ path, magic = { file = false, bar = false } })
  end
  local _, failure = vim.ui.open(path)
  if failure then
    server.notify("found no program to open it with", vim.log.levels.WARN)
  end
end

---@param grammar integer
---@param request gramlens.Arguments With `file`, if the user named one.
---@param may_replace boolean
function M.export(grammar, request, may_replace)
  local source, path = vim.api.nvim_buf_get_name(grammar), request.file and vim.fn.fnamemodify(request.file, ":p")
  if path and vim.fn.resolve(path) == vim.fn.resolve(source) then
    return server.notify(path .. " is the grammar itself")
  elseif path and vim.uv.fs_stat(path) and not may_replace then
    return server.notify(path .. " exists. :Gramlens! replaces it.")
  elseif path and not request.format then
    local extension = vim.fn.fnamemodify(path, ":e")
    request.format = format_of_extension[extension] or extension
  end
  request.file = nil
  server.execute(grammar, "export", request, function(export)
    path = path or ("%s.%s.%s"):format(source, request.view, export.extension)
    local failure = write(path, export.content)
    if failure then
      return server.notify(("cannot write %s:%s"):format(path, failure))
    end
    server.notify(table.concat({ "wrote " .. vim.fn.fnamemodify(path, ":~:."), unpack(export.notes) }, "\n"),
      vim.log.levels.INFO)
    open(path, export.mediaType)
  end)
end

return M
