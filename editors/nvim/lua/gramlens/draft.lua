-- Neovim finds the buffer that a server speaks of by its name, so a pasted grammar needs one.
local M = {}

--- Gives a buffer a name that no file and no other buffer has.
---@param buffer integer
---@param extension string
---@return string
function M.name(buffer, extension)
  local name, number = "draft." .. extension, 1
  while vim.uv.fs_lstat(name) or vim.fn.bufexists(name) == 1 do
    number = number + 1
    name = ("draft%d.%s"):format(number, extension)
  end
  vim.api.nvim_buf_set_name(buffer, name)

  local given = vim.api.nvim_buf_get_name(buffer)
  vim.api.nvim_create_autocmd("BufWritePost", {
    desc = "The first `:write FILE` names the buffer, as it would have without our name",
    buffer = buffer,
    once = true,
    -- Not at once, since Neovim would set 'modified' again after the event.
    callback = vim.schedule_wrap(function(event)
      if vim.api.nvim_buf_is_loaded(buffer) and vim.api.nvim_buf_get_name(buffer) == given and event.match ~= given then
        vim.api.nvim_buf_call(buffer, function()
          vim.cmd("silent keepalt saveas! " .. vim.fn.fnameescape(event.match))
        end)
      end
    end),
  })
  return name
end

return M
