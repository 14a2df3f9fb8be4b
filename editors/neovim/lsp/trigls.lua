-- Read by `vim.lsp.enable('trigls')` in Neovim 0.11 and later.
return require('trigls.defaults')
