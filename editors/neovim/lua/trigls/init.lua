local buffers = require('trigls.buffers')
local defaults = require('trigls.defaults')

local M = {}

local has_lsp_config = vim.fn.has('nvim-0.11') == 1

---What `setup()` was last told, in a Neovim without `vim.lsp.config`.
local legacy_config = defaults

---@type integer?
local client_id

---@return trigls.Config
function M.config()
  local configs = vim.lsp.config --[[@as table<string, trigls.Config>]]
  return has_lsp_config and configs.trigls or legacy_config
end

---@param buffer integer
local function attach(buffer)
  local is_document = vim.bo[buffer].buftype == '' and vim.api.nvim_buf_get_name(buffer) ~= ''
  local is_served = vim.tbl_contains(legacy_config.filetypes, vim.bo[buffer].filetype)
  if not (is_document and is_served and buffers.may_be_document(buffer)) then
    return
  end
  if not (client_id and vim.lsp.get_client_by_id(client_id)) then
    if vim.fn.executable(legacy_config.cmd[1]) == 0 then
      vim.notify_once('trigls: the server was not found; see :checkhealth trigls', vim.log.levels.WARN)
      return
    end
    local config = vim.tbl_extend('force', legacy_config, { name = 'trigls' }) --[[@as vim.lsp.ClientConfig]]
    ---@diagnostic disable-next-line: deprecated
    client_id = vim.lsp.start_client(config)
  end
  if client_id then
    vim.lsp.buf_attach_client(buffer, client_id)
  end
end

---Starts the server for the buffers that it can check, in Neovim 0.7 or later.
---@param options? table Any fields of `trigls.Config`, or of Neovim's own client configuration.
function M.setup(options)
  if has_lsp_config then
    vim.lsp.config('trigls', options or {})
    vim.lsp.enable('trigls')
    return
  end
  legacy_config = vim.tbl_extend('force', defaults, options or {}) --[[@as trigls.Config]]
  vim.api.nvim_create_autocmd({ 'FileType', 'BufWritePost' }, {
    group = vim.api.nvim_create_augroup('trigls', {}),
    callback = function(event)
      attach(event.buf)
    end,
  })
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    attach(buffer)
  end
end

return M
