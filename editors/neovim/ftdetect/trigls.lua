-- Neovim knows neither kind of file, and starts no server for a buffer without a filetype.
vim.api.nvim_create_autocmd({ 'BufRead', 'BufNewFile' }, {
  pattern = '*.jmd',
  command = 'setfiletype markdown',
})
vim.api.nvim_create_autocmd({ 'BufRead', 'BufNewFile' }, {
  pattern = '*.ptx',
  -- NVIDIA's assembly has the same extension, and does not start with a tag.
  command = [[if getline(nextnonblank(1)) =~# '^\s*\(<\|$\)' | setlocal filetype=xml | endif]],
})
