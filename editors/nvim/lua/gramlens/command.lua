-- The subcommands of :Gramlens.
local arguments = require("gramlens.arguments")
local file = require("gramlens.file")
local scratch = require("gramlens.scratch")
local server = require("gramlens.server")

local M = {}

---@class gramlens.Subcommand: gramlens.Signature
---@field run fun(grammar: integer, request: gramlens.Arguments, bang: boolean)

--- Runs a command of the server, and shows its text in the scratch buffer of this name.
---@param grammar integer
---@param name string
---@param command string
---@param request gramlens.Arguments
local function show(grammar, name, command, request)
  server.execute(grammar, command, request, function(result)
    scratch.show(grammar, name, table.concat({ result.content, unpack(result.notes or {}) }, "\n"))
  end)
end

---@param view string
local function shown(view)
  return function(grammar, request)
    show(grammar, view, "export", vim.tbl_extend("keep", request, { view = view }))
  end
end

local function explain(grammar, request)
  show(grammar, "explain", "explain", request)
end

local function compare(grammar, request)
  show(grammar, "compare", "compare", request)
end

---@param usual_view string
local function written(usual_view)
  return function(grammar, request, bang)
    file.export(grammar, vim.tbl_extend("keep", request, { view = usual_view }), bang)
  end
end

local function parse(grammar, request)
  if request.input then
    return shown("parse")(grammar, request)
  end
  vim.ui.input({ prompt = "Sample to parse: " }, function(input)
    if input then
      shown("parse")(grammar, vim.tbl_extend("keep", request, { input = input }))
    end
  end)
end

local method_choices = { "default", unpack(arguments.methods) }

local function choose_methods(grammar, request)
  if not request.methods then
    return vim.ui.select(method_choices, { prompt = "Report the conflicts of:" }, function(method)
      if method then
        choose_methods(grammar, { methods = method })
      end
    end)
  end
  local methods = request.methods == "default" and {} or vim.split(request.methods, "[%s,]+", { trimempty = true })
  server.execute(grammar, "setMethods", { methods = methods }, function()
    vim.b[grammar].gramlens_methods = #methods > 0 and methods or nil
  end)
end

local any_method = { method = arguments.methods }
local lr_methods = vim.list_slice(arguments.methods, 2)

---@type table<string, gramlens.Subcommand>
local subcommands = {
  sets = { switches = { "steps" }, options = { "start", "why" }, run = shown("sets") },
  table = { choices = any_method, switches = { "steps" }, options = { "start", "firstState" }, run = shown("table") },
  states = {
    choices = { method = lr_methods },
    switches = { "steps" },
    options = { "start", "firstState" },
    run = shown("states"),
  },
  disjointness = { options = { "start", "rule" }, run = shown("disjointness") },
  rewrite = {
    choices = { rewrite = { "left-recursion", "left-factor", "precedence", "epsilon", "unit", "cnf", "gnf" } },
    options = { "rule" },
    rest = "levels",
    run = shown("rewrite"),
  },
  explain = { choices = any_method, options = { "start" }, run = explain },
  compare = { options = { "start" }, rest = "since", run = compare },
  parse = { choices = any_method, switches = { "recover" }, options = { "start" }, rest = "input", run = parse },
  diagram = {
    choices = {
      view = { "automaton", "nfa", "railroad", "rules" },
      method = lr_methods,
      format = { "svg", "dot", "mermaid", "tikz" },
    },
    options = { "start", "rule", "state", "depth" },
    rest = "file",
    run = written("automaton"),
  },
  report = { choices = any_method, options = { "start" }, rest = "file", run = written("report") },
  method = { rest = "methods", run = choose_methods },
  restart = { run = server.restart },
}

local names = vim.fn.sort(vim.tbl_keys(subcommands))

---@param line string All after `:Gramlens`.
---@param bang boolean
function M.run(line, bang)
  local name, rest = line:match("^%s*(%S*)(.*)$")
  local subcommand = subcommands[name]
  if not subcommand then
    return server.notify(("expected %s, not `%s`"):format(table.concat(names, ", "), name))
  end
  local request, mistake = arguments.parse(subcommand, rest)
  if not request then
    return server.notify(mistake)
  end
  subcommand.run(scratch.grammar(), request, bang)
end

---@param lead string The word being typed.
---@param line string The command line up to the cursor.
---@return string[]
function M.complete(lead, line)
  local name = line:match("%f[%a]Gr%a*!?%s+(%S+)%s")
  local subcommand = subcommands[name] or {}
  if subcommand.rest == "file" and lead:find("[./\\]") then
    return vim.fn.getcompletion(lead, "file")
  end
  local words = not name and names or subcommand.rest == "methods" and method_choices or arguments.words(subcommand)
  return vim.tbl_filter(function(word)
    return vim.startswith(word, lead)
  end, words)
end

return M
