-- `:checkhealth trigls`
local M = {}

-- Older versions keep these functions in another module, under longer names.
---@diagnostic disable-next-line: unresolved-require
local health = (vim.health or require('health')) --[[@as table<string, fun(message: string, advice?: string)>]]
local start = health.start or health.report_start
local ok = health.ok or health.report_ok
local warn = health.warn or health.report_warn
local fail = health.error or health.report_error

---@param executable string
local function check_server(executable)
  if vim.fn.executable(executable) == 0 then
    fail(('`%s` was not found'):format(executable), 'Put trigls on your PATH, or set `cmd` to its full path.')
    return
  end
  local version = vim.trim(vim.fn.system({ executable, '--version' }))
  if vim.v.shell_error == 0 then
    ok(('%s at %s'):format(version, vim.fn.exepath(executable)))
  else
    fail(('`%s --version` failed: %s'):format(executable, version))
  end
end

local function check_running()
  ---@diagnostic disable-next-line: deprecated
  local get_clients = vim.lsp.get_clients or vim.lsp.get_active_clients
  for _, client in pairs(get_clients()) do
    if client.name == 'trigls' then
      ok('the server is running')
      return
    end
  end
  warn('the server is not running', "Call `require('trigls').setup()`, then open a Markdown or TeX file.")
end

function M.check()
  start('trigls')
  check_server(require('trigls').config().cmd[1] or '')
  check_running()
end

return M
