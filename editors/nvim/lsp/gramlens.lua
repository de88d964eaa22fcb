local server = require("gramlens.server")

---@type vim.lsp.Config
return {
  cmd = { server.find(), "lsp" },
  filetypes = server.filetypes,
  root_dir = function(buffer, on_dir)
    if server.serves(buffer) then
      on_dir(vim.fs.root(buffer, ".git"))
    end
  end,
  capabilities = {
    experimental = { gramlens = { status = true, commands = { "gramlens.showReferences" } } },
  },
  commands = {
    ["gramlens.showReferences"] = function(command)
      local place = command.arguments[1]
      local location = { uri = place.uri, range = { start = place.position, ["end"] = place.position } }
      vim.lsp.util.show_document(location, server.encoding, { reuse_win = true })
      vim.lsp.buf.references({ includeDeclaration = false })
    end,
  },
  handlers = {
    ["gramlens/status"] = function(_, status)
      local buffer = vim.uri_to_bufnr(status.uri)
      if vim.api.nvim_buf_is_loaded(buffer) then
        local skipped = status.skipped or {}
        vim.b[buffer].gramlens_status = status.text .. (#skipped > 0 and (" · %d skipped"):format(#skipped) or "")
        vim.b[buffer].gramlens_skipped = skipped
        vim.cmd.redrawstatus({ bang = true })
      end
    end,
  },
  on_attach = function(_, buffer)
    -- Neovim hands `gq` to any server that formats, and ours leaves a script alone.
    local is_alone = #vim.lsp.get_clients({ bufnr = buffer, method = "textDocument/rangeFormatting" }) <= 1
    if vim.bo[buffer].filetype == "javascript" and is_alone and vim.bo[buffer].formatexpr:find("vim.lsp", 1, true) then
      vim.bo[buffer].formatexpr = ""
    end
    -- A server that was restarted does not know the methods that were chosen.
    local methods = vim.b[buffer].gramlens_methods
    if methods then
      vim.schedule(function()
        server.execute(buffer, "setMethods", { methods = methods }, function() end)
      end)
    end
  end,
  on_exit = vim.schedule_wrap(server.report_exit),
}
