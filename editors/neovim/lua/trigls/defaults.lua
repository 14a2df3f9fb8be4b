---@class trigls.Config
---@field cmd string[] The server and its arguments.
---@field filetypes string[]
---@field settings table The server's settings, under the key `trigls`.
---@field on_attach fun(client: table, buffer: integer)

-- There are no root markers: the server finds `trigls.toml` for each file, so one serves them all.
---@type trigls.Config
return {
  cmd = { 'trigls', '--stdio' },
  -- A .tex file without LaTeX's keywords, such as a chapter, is `plaintex`.
  filetypes = { 'markdown', 'quarto', 'rmd', 'tex', 'plaintex', 'rnoweb', 'rst', 'xml', 'json' },
  settings = { trigls = vim.empty_dict() },
  on_attach = function(_, buffer)
    -- The ✓ after a proved identity. Neovim has had inlay hints since 0.10.
    if vim.fn.has('nvim-0.10') == 1 then
      vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
    end
  end,
}
