-- Builds the server for lazy.nvim, which would end a plain shell command after two minutes.
if vim.fn.executable("cargo") == 0 then
  error("building gramlens needs Rust's cargo on PATH", 0)
end

---@type vim.SystemCompleted?
local outcome
local checkout = vim.fn.fnamemodify(debug.getinfo(1, "S").source:sub(2), ":p:h:h:h")
vim.system({ "cargo", "build", "--release", "--locked" }, { cwd = checkout, text = true }, function(completed)
  outcome = completed
end)

coroutine.yield("Building the gramlens server takes a few minutes")
while not outcome do
  require("lazy.async").sleep(200)
end
if outcome.code ~= 0 then
  error(outcome.stderr, 0)
end
