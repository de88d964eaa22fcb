-- Reading and completing the words after a subcommand.
local M = {}

M.methods = { "ll1", "lr0", "slr", "lalr", "pager", "ielr", "lr1" }

---@class gramlens.Signature
---@field choices? table<string, string[]> Options with few values, which may be given without `name=`.
---@field switches? string[] Options that are only a word.
---@field options? string[] Options that need `name=`.
---@field rest? "input"|"file"|"methods"|"since"|"levels" The name of all that follows the options.

---@alias gramlens.Arguments table<string, string|integer|boolean>

local numbers = { "state", "depth", "conflict", "firstState" }

---@param signature gramlens.Signature
---@param word string
---@return string? name
---@return string? value
local function option(signature, word)
  local choices = signature.choices or {}
  local name, value = word:match("^(%a+)=(.+)$")
  if name then
    return (choices[name] or vim.list_contains(signature.options or {}, name)) and name or nil, value
  end
  for owner, values in pairs(choices) do
    if vim.list_contains(values, word) then
      return owner, word
    end
  end
end

--- All the words that may stand before the rest.
---@param signature gramlens.Signature
---@return string[]
function M.words(signature)
  local words = vim.deepcopy(signature.switches or {})
  for _, values in vim.spairs(signature.choices or {}) do
    vim.list_extend(words, values)
  end
  for _, name in ipairs(signature.options or {}) do
    table.insert(words, name .. "=")
  end
  return words
end

---@param signature gramlens.Signature
---@param text string
---@return gramlens.Arguments? arguments
---@return string? mistake
function M.parse(signature, text)
  local arguments = {}
  for start, word in text:gmatch("()(%S+)") do
    local name, value = option(signature, word)
    if name and vim.list_contains(numbers, name) then
      if not value:match("^%d+$") then
        return nil, ("`%s` takes a whole number, not `%s`"):format(name, value)
      end
      arguments[name] = tonumber(value)
    elseif name then
      arguments[name] = value
    elseif vim.list_contains(signature.switches or {}, word) then
      arguments[word] = true
    elseif signature.rest and (signature.rest ~= "file" or text:find("[./\\]", start)) then
      arguments[signature.rest] = vim.trim(text:sub(start))
      break
    else
      local words = M.words(signature)
      return nil, ("expected %s, not `%s`"):format(#words > 0 and table.concat(words, ", ") or "nothing more", word)
    end
  end
  return arguments
end

return M
