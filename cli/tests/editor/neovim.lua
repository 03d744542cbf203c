-- Presses keys in a headless Neovim, and quits with the status 1 at the first surprise.

local PATIENCE_MS = 20000

---@param keys string
local function press(keys)
  vim.api.nvim_feedkeys(vim.api.nvim_replace_termcodes(keys, true, false, true), 'mtx', false)
end

---@param what string
---@param expected any
---@param observe fun(): any
local function expect(what, expected, observe)
  local has_come = vim.wait(PATIENCE_MS, function()
    return vim.deep_equal(observe(), expected)
  end, 10)
  assert(has_come, what .. ': ' .. vim.inspect(observe()))
end

---@return string[]
local function lines()
  return vim.api.nvim_buf_get_lines(0, 0, -1, true)
end

---@return string[]
local function diagnosed()
  return vim.tbl_map(function(diagnostic)
    return lines()[diagnostic.lnum + 1]:sub(diagnostic.col + 1, diagnostic.end_col)
  end, vim.diagnostic.get(0))
end

---@return string
local function rest_of_line()
  return vim.fn.getline('.'):sub(vim.fn.col('.'))
end

---@return string
local function yanked()
  return vim.fn.getreg('"')
end

---@return boolean
local function is_coloured()
  for name, namespace in pairs(vim.api.nvim_get_namespaces()) do
    if (name == 'zubr' or name:find('semantic_tokens')) and #vim.api.nvim_buf_get_extmarks(0, namespace, 0, -1, {}) > 0 then
      return true
    end
  end
  return false
end

---@param title string
local function choose(title)
  ---@diagnostic disable-next-line: duplicate-set-field
  vim.ui.select = function(items, options, on_choice)
    on_choice(vim.tbl_filter(function(item)
      return options.format_item(item):find(title, 1, true) ~= nil
    end, items)[1])
  end
  press('\\a')
end

local function language()
  vim.fn.writefile({ 'do\r', "f('🦬', one, two) ]\r", 'end\r' }, 'herd.lua')
  vim.cmd('edit herd.lua | setlocal expandtab shiftwidth=2')
  expect('diagnostics', { ']' }, diagnosed)
  press('j$xx')
  expect('diagnostics after a change', {}, diagnosed)
  expect('colours', true, is_coloured)
  expect('folds', { 1, 1, 0 }, function()
    return vim.tbl_map(vim.fn.foldlevel, { 1, 2, 3 })
  end)
  press('gg%')
  expect('partner', 'end', rest_of_line)
  press('gg6]t[t')
  expect('motions', 'one, two)', rest_of_line)
  press('gg/one<CR>+++-y')
  expect('selection', "'🦬', one, two", yanked)
  press('gg\\=')
  expect('indenting', { 'do', "  f('🦬', one, two)", 'end' }, lines)
  press('/one<CR>')
  choose('Delete expression')
  expect('a tree edit', { 'do', "  f('🦬', two)", 'end' }, lines)
  press('Gowhile x do<CR>g()<CR>end<CR><Esc>')
  expect('typing', { 'while x do', '  g()', 'end', '' }, function()
    return vim.list_slice(lines(), 4)
  end)
  press('gg\\t')
  expect('the tree', 2, function()
    return #vim.api.nvim_list_wins()
  end)
end

local function grammar()
  vim.fn.writefile({ '%%', "sum: /* 🦬 */ trem | sum '+' term;", "term: 'a';" }, 'sum.y')
  vim.cmd('edit! sum.y')
  expect('a mistake', { 'trem' }, diagnosed)
  expect('colours in a grammar', true, is_coloured)
  press('/trem<CR>')
  choose('Change to `term`')
  expect('a quick fix', {}, diagnosed)
  press('gg/term<CR>gd')
  expect('a definition', "term: 'a';", rest_of_line)
  vim.lsp.buf.rename('atom')
  expect('renaming', { '%%', "sum: /* 🦬 */ atom | sum '+' atom;", "atom: 'a';" }, lines)
end

local has_passed, failure = pcall(function()
  vim.opt.runtimepath:append(vim.env.REPOSITORY .. '/editors/neovim')
  require('zubr').setup({ command = vim.env.ZUBR, languages = { lua = vim.env.REPOSITORY .. '/example-lua/src/lua.y' } })
  language()
  grammar()
end)
io.stderr:write(has_passed and 'all passed' or failure, '\n')
vim.cmd(has_passed and 'qall!' or 'cquit!')
