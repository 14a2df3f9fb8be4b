-- Read by `vim.lsp.enable('trigls')` in Neovim 0.11 and later.
return vim.tbl_extend('force', require('trigls.defaults'), {
  ---Neovim starts the server only if this calls `start`.
  ---@param buffer integer
  ---@param start fun(root?: string)
  root_dir = function(buffer, start)
    if require('trigls.buffers').may_be_document(buffer) then
      start()
    end
  end,
})
