local editor = require("editor")
local equal, open, press, wait_for = editor.equal, editor.open, editor.press, editor.wait_for

local sums = "%token NUM\n%%\nsum\n  : sum '+' sum\n  | NUM\n  ;"
local expressions = "E → E + T | T\nT → T * F | F\nF → ( E ) | id"

local function main_job()
  open("sums.y", sums)
  local conflict = editor.wait_for_diagnostic("shift-reduce")
  equal({ conflict.lnum, conflict.severity, conflict.source }, { 3, vim.diagnostic.severity.WARN, "gramlens" })

  press("3G0")
  local hover = editor.hover()
  assert(hover:find("FIRST[^\n]*NUM") and hover:find("FOLLOW[^\n]*%+"), hover)

  vim.ui.select = function(actions, _, choose)
    choose(actions[1], 1)
  end
  press("]dgra")
  wait_for("fix", function()
    return editor.text():find("%left '+'", 1, true) and not editor.diagnostic("shift-reduce")
  end)

  press("GO| sum '*' sum<Esc>")
  editor.wait_for_diagnostic("shift-reduce")

  vim.cmd("Gramlens diagram")
  editor.wait_for_message("wrote sums.y.automaton.svg")
  equal(editor.opened, { vim.fn.fnamemodify("sums.y.automaton.svg", ":p") })
  assert(vim.fn.readblob(editor.opened[1]):find("<svg.*%*"), "the diagram lacks the unsaved operator")
end

local function dialects()
  for _, case in ipairs({
    { "a.bnf", "bnf", "#", "list → list x | x" },
    { "a.ebnf", "ebnf", "(*", 'list = "x", { list } ;' },
    { "a.abnf", "abnf", ";", 'list = "x" [list]' },
    { "a.ypp", "yacc", "//", "%%\nlist: list 'x' | 'x' ;" },
    { "lemon.y", "yacc", "//", "top ::= list.\nlist ::= X." },
    { "a.lemon", "lemon", "//", "top ::= list.\nlist ::= X." },
    { "a.cup", "cup", "//", "terminal X;\nnon terminal list;\nlist ::= list X | X ;" },
    { "a.mly", "ocaml", "(*", "%token X\n%start <unit> item\n%%\nitem: X { () }" },
    { "a.lalrpop", "lalrpop", "//", 'grammar;\npub S: () = List;\nList: () = "x"+;' },
    { "A.g4", "antlr4", "//", "grammar A;\nlist : 'x'+ EOF ;" },
  }) do
    local name, filetype, comment, text = unpack(case)
    open(name, text)
    equal(vim.bo.filetype, filetype)
    equal(vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR }), {})
    local function colour_of_last_line()
      local token = (vim.lsp.semantic_tokens.get_at_pos(0, vim.fn.line("$") - 1, 0) or {})[1]
      return token and token.type
    end
    equal(wait_for("colour", colour_of_last_line), "function")
    press("Gyypgcc")
    assert(vim.startswith(vim.fn.getline("$"), comment), editor.text())
    wait_for("comment's colour", function()
      return colour_of_last_line() == "comment"
    end)
  end
end

local function lexers()
  vim.fn.mkdir("words")
  vim.fn.writefile({ "%token WORD GO", "%%", "line: GO WORD ;" }, "words/line.y")
  open("words/scan.ll", "%%\n[a-z]+ return WORD;\ngo return GO;")
  equal(editor.wait_for_diagnostic("never-matched").lnum, 2)
  press("2GfW")
  vim.lsp.buf.rename("NAME")
  wait_for("renamed token", function()
    return editor.text():find("return NAME;")
  end)
  vim.cmd("silent wall")
  equal(vim.fn.readfile("words/line.y"), { "%token NAME GO", "%%", "line: GO NAME ;" })
  press("<C-]>")
  equal(vim.fn.expand("%:t"), "line.y")
  assert(editor.hover():find("[a-z]+", 1, true))
end

local function scripts()
  vim.cmd("edit helper.js")
  local helper = vim.api.nvim_get_current_buf()
  open("grammar.js", "module.exports = grammar({ name: 'a', rules: {\ne: $ => choice('1', seq($.e, '+', $.e)) } });")
  equal(editor.wait_for_diagnostic("shift-reduce").lnum, 1)
  equal({ vim.bo.filetype, vim.bo.formatexpr }, { "javascript", "" })
  equal(vim.lsp.get_clients({ bufnr = helper }), {})
  local before = editor.text()
  vim.lsp.buf.format()
  equal(editor.text(), before)
end

local function other_buffers()
  vim.cmd("edit code.ml")
  vim.cmd("Gramlens sets")
  editor.wait_for_message("no grammar")
  local code = vim.api.nvim_get_current_buf()

  vim.cmd("enew | set filetype=bnf | set buftype=nofile")
  vim.fn.setline(1, "S → a")
  local of_a_plug_in = vim.api.nvim_get_current_buf()

  open("other.bnf", expressions)
  equal(vim.lsp.get_clients({ bufnr = code }), {})
  equal(vim.fn.bufname(of_a_plug_in), "")
end

local function pasted_grammars()
  local function paste()
    vim.cmd("enew")
    vim.fn.setline(1, "S → S S | a")
    vim.cmd("set filetype=bnf")
    editor.wait_for_diagnostic("shift-reduce")
  end
  paste()
  editor.wait_for_message("called draft.bnf")
  vim.cmd("silent file renamed.bnf")
  vim.fn.setline(1, "S → a | a b")
  editor.wait_for_diagnostic("pairwise-disjointness")
  equal(editor.diagnostic("shift-reduce"), nil)

  vim.fn.writefile({ "precious" }, "draft2.bnf")
  paste()
  equal(vim.fn.bufname(), "draft3.bnf")
  vim.cmd("silent write my own.bnf")
  wait_for("new name", function()
    return vim.fn.expand("%:t") == "my own.bnf"
  end)
  equal(vim.bo.modified, false)
  vim.fn.setline(1, "S → a | a b")
  vim.cmd("silent write")
  editor.wait_for_diagnostic("pairwise-disjointness")
  equal(vim.fn.readfile("my own.bnf"), { "S → a | a b" })
  equal(vim.fn.glob("draft*"), "draft2.bnf")
end

local function scratch_buffers()
  open("expressions.bnf", expressions)
  local grammar = vim.api.nvim_get_current_buf()
  for command, line_of_rule_f in pairs({
    sets = [[^\W*\zsF\>]],
    ["table ll1"] = [[^\W*\zsF\>]],
    ["states slr"] = [[F → ( E ) •]],
    ["parse slr id + id"] = [[F → id]],
  }) do
    press("gg")
    vim.cmd("Gramlens " .. command)
    wait_for(command, function()
      return vim.bo.buftype == "nofile"
    end)
    assert(vim.fn.search(line_of_rule_f, "cw") > 0, editor.text())
    press("<CR>")
    wait_for("jump from " .. command, function()
      return vim.api.nvim_get_current_buf() == grammar
    end)
    equal(vim.fn.line("."), 3)
    vim.cmd("silent only")
  end

  open("explained.y", sums)
  vim.cmd("Gramlens explain")
  wait_for("explanation", function()
    return vim.bo.buftype == "nofile" and editor.text():find("shift/reduce")
  end)
  press("q")
  equal(vim.fn.bufname(), "explained.y")

  vim.api.nvim_buf_set_lines(0, 0, 0, true, { "%left '+'" })
  vim.cmd("Gramlens compare")
  wait_for("comparison", function()
    return vim.bo.buftype == "nofile" and editor.text():find("now grouped otherwise")
  end)
  press("q")
  vim.cmd("silent undo")
end

local function files()
  open("files.bnf", expressions)
  vim.cmd("Gramlens report")
  editor.wait_for_message("wrote files.bnf.report.html")
  vim.fn.writefile({ "precious" }, "my states.dot")
  vim.cmd("Gramlens diagram slr my states.dot")
  editor.wait_for_message("exists")
  equal(vim.fn.readfile("my states.dot"), { "precious" })
  vim.cmd("Gramlens! diagram dot files.bnf")
  editor.wait_for_message("the grammar itself")
  vim.cmd("Gramlens diagram nowhere/states.svg")
  editor.wait_for_message("cannot write .*No such file")
  vim.cmd("Gramlens! diagram slr my states.dot")
  editor.wait_for_message("wrote")
  equal(vim.fn.expand("%:t"), "my states.dot")
  assert(editor.text():find("digraph"), editor.text())
end

local function methods()
  open("methods.bnf", expressions)
  equal(vim.b.gramlens_status, "LALR(1) ✓ · not LL(1)")
  vim.cmd("Gramlens method lr0")
  editor.wait_for_diagnostic("shift-reduce")
  vim.cmd("Gramlens method default")
  editor.wait_for_diagnostic("left-recursion")
  vim.cmd("Gramlens method lr9")
  editor.wait_for_message("lr9")
end

local function course()
  open("course.bnf", "E -> E + n | n")
  local views = {
    ["sets steps"] = "Round",
    disjointness = "fails",
    ["rewrite left-recursion"] = "α = %+ n",
    ["parse lalr recover n n"] = "give up",
  }
  for command, shown in pairs(views) do
    vim.cmd("Gramlens " .. command)
    wait_for(shown, function()
      return vim.bo.buftype == "nofile" and editor.text():find(shown)
    end)
    press("q")
  end
  for _, name in ipairs({ "course.answer", "course.answer.md" }) do
    open(name, "FOLLOW(E) = { + }")
    editor.wait_for_diagnostic("wrong-answer")
  end
end

local function words()
  equal(vim.fn.getcompletion("Gramlens s", "cmdline"), { "sets", "states" })
  equal(vim.fn.getcompletion("vertical Gramlens table l", "cmdline"), { "ll1", "lr0", "lalr", "lr1" })
  equal(vim.fn.getcompletion("Gramlens diagram slr r", "cmdline"), { "railroad", "rules", "rule=" })
  local mistakes = { set = "sets, states", ["table lr9"] = "not `lr9`", ["diagram depth=x"] = "number" }
  for command, message in pairs(mistakes) do
    vim.cmd("Gramlens " .. command)
    editor.wait_for_message(message)
  end
end

local function changes()
  local function git(...)
    local identity = { "git", "-C", "project", "-c", "user.name=test", "-c", "user.email=test@example.invalid" }
    equal(vim.system(vim.list_extend(identity, { ... })):wait().code, 0)
  end
  local function status_ends(text)
    wait_for(text, function()
      return vim.endswith(vim.b.gramlens_status, text)
    end)
  end
  local committed = vim.fn.readfile(vim.env.REPOSITORY .. "/tests/cases/changes/old.y")
  vim.fn.mkdir("project")
  vim.fn.writefile(committed, "project/a.y")
  git("init")
  git("add", "a.y")
  git("commit", "-m", "first")
  open("project/a.y", table.concat(committed, "\n"))

  press("3Gdd")
  status_ends("+6 conflicts since HEAD")
  local warnings = vim.diagnostic.get(0, { severity = vim.diagnostic.severity.WARN })
  equal({ #warnings, warnings[1].lnum }, { 1, 2 })
  assert(vim.startswith(warnings[1].message, "removing the precedence of `'*'`"), warnings[1].message)
  assert(vim.startswith(vim.diagnostic.get(0, { lnum = 6 })[1].message, "(old) `ELSE`"))
  wait_for("counterexample", function()
    return editor.hover():find("counterexample")
  end)

  vim.ui.select = function(actions, _, choose)
    choose(actions[1], 1)
  end
  press("gra")
  wait_for("restored line", function()
    return editor.text() == table.concat(committed, "\n")
  end)

  press("19GA |    e '!'<Esc>gqq")
  equal(vim.fn.getline(19), " | NUM | e '!'")
  status_ends("+4 conflicts since HEAD")
  vim.cmd("silent write")
  git("commit", "-am", "second")
  status_ends("not LL(1)")
end

local function crash()
  open("crash.y", sums)
  vim.cmd("Gramlens method slr")
  wait_for("chosen method", function()
    return vim.b.gramlens_methods
  end)
  for _, child in ipairs(vim.api.nvim_get_proc_children(vim.uv.os_getpid())) do
    vim.uv.kill(child, "sigkill")
  end
  editor.wait_for_message(":Gramlens restart")
  vim.b.gramlens_status = nil
  vim.cmd("Gramlens restart")
  wait_for("verdict under the chosen method", function()
    return vim.startswith(vim.b.gramlens_status or "", "SLR(1)")
  end)
end

local function health_and_help()
  vim.cmd("silent checkhealth gramlens")
  wait_for("report", function()
    return editor.text():find("OK gramlens %d.*OK Attached to")
  end)
  for _, name in ipairs(vim.fn.getcompletion("Gramlens ", "cmdline")) do
    vim.cmd.help(":Gramlens-" .. name)
    assert(vim.fn.getline("."):find(name, 1, true), name)
  end
end

editor.run({
  { "a conflict is seen, fixed, typed again and drawn", main_job },
  { "each dialect has its file type, colours and comments", dialects },
  { "a token is followed and renamed from its lexer", lexers },
  { "a grammar.js is served, and no other script", scripts },
  { "OCaml and the buffers of other plug-ins are left alone", other_buffers },
  { "a pasted grammar gets a free name, and may be given another", pasted_grammars },
  { "Enter in a scratch buffer jumps to the rule", scratch_buffers },
  { "exports replace no file unasked", files },
  { "the method can be chosen", methods },
  { "the working is shown, and an answer is marked", course },
  { "words are completed, and wrong ones named", words },
  { "a new conflict is at its edit, until it is committed", changes },
  { "a crash names the remedy, which works", crash },
  { "health and help", health_and_help },
})
