local editor = require("editor")

vim.lsp.config("gramlens", { cmd = { "./no-gramlens", "lsp" } })

editor.run({
  {
    "a missing server names the remedy",
    function()
      vim.cmd("edit a.bnf")
      editor.wait_for_message("cannot find the server `./no%-gramlens`.*cargo build")
      vim.cmd("silent checkhealth gramlens")
      editor.wait_for("report", function()
        return editor.text():find("ERROR Cannot find the server.*cargo build")
      end)
    end,
  },
})
