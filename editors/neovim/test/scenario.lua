-- Plays the scenario of editors/test.sh on the file named by $DOCUMENT.

local function wait_for(what, is_there)
  assert(vim.wait(30000, is_there, 20), 'timed out waiting for ' .. what)
end

local function move_into_formula(line)
  vim.api.nvim_win_set_cursor(0, { line, vim.fn.getline(line):find('$', 1, true) + 1 })
end

local function see_hover(text)
  vim.lsp.buf.hover()
  wait_for('the hover', function()
    return #vim.api.nvim_list_wins() > 1
  end)
  local float = vim.api.nvim_list_wins()[2]
  local headline = vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(float), 0, 1, false)[1]
  assert(headline:find(text, 1, true), 'unexpected hover: ' .. headline)
  vim.api.nvim_win_close(float, true)
end

local function apply(line, title)
  move_into_formula(line)
  vim.ui.select = function(items, options, choose)
    for index, item in ipairs(items) do
      if vim.startswith(options.format_item(item), title) then
        return choose(item, index)
      end
    end
  end
  local before = vim.fn.getline(line)
  vim.lsp.buf.code_action()
  wait_for('the edit on line ' .. line, function()
    return vim.fn.getline(line) ~= before
  end)
end

local function play()
  local has_lsp_config = vim.fn.has('nvim-0.11') == 1
  if has_lsp_config then
    vim.lsp.enable('trigls')
  else
    require('trigls').setup()
  end
  vim.cmd('edit ' .. vim.fn.fnameescape(vim.env.DOCUMENT))

  wait_for('the warning', function()
    return #vim.diagnostic.get(0) > 0
  end)
  local warning = vim.diagnostic.get(0)[1]
  assert(warning.code == 'false-identity' and warning.lnum == 0, vim.inspect(warning))
  if not vim.startswith(vim.fn.expand('%:t'), 'notes.') then
    return
  end
  if has_lsp_config then
    wait_for('the tick', function()
      return #vim.lsp.inlay_hint.get({ bufnr = 0 }) == 1
    end)
  end

  move_into_formula(1)
  see_hover('✗ False at x = ')
  apply(1, '')
  apply(3, 'Simplify')
  apply(5, 'Expand')
  apply(7, 'Prove identity')
  wait_for('the warning to go', function()
    return #vim.diagnostic.get(0) == 0
  end)
  vim.cmd('silent write')

  vim.cmd('silent checkhealth trigls')
  local report = table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, false), '\n')
  assert(report:find('the server is running') and not report:find('ERROR'), report)
end

local passed, failure = pcall(play)
if not passed then
  io.stderr:write(failure, '\n')
end
vim.cmd(passed and 'qall!' or 'cquit 1')
