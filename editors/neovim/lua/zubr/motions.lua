-- Moves the cursor and the selection by the tree.

local server = require('zubr.server')

local M = {}

--- The nodes around the place where the selection began to grow, and which is selected.
---@type { ranges: zubr.Range[], index: integer, marks?: table }
local selection = { ranges = {}, index = 0 }

---@param position zubr.Position
local function move(position)
  vim.api.nvim_win_set_cursor(0, { position.line + 1, position.character })
end

--- A motion to the token that a request gives. It takes a count.
---@param method string
---@return fun()
function M.to(method)
  return function()
    for _ = 1, vim.v.count1 do
      local range = server.ask(method)
      if range then
        move(range.start)
      end
    end
  end
end

--- What tells one selection from another.
---@return table
local function marks()
  return { vim.fn.mode(), vim.fn.bufnr(), vim.b.changedtick, vim.fn.getpos('v'), vim.fn.getpos('.') }
end

---@param index integer
local function select(index)
  local range = selection.ranges[index]
  if not range then
    return
  end
  vim.cmd('normal! \27')
  move(range.start)
  vim.cmd('normal! v')
  local line, column = range['end'].line, range['end'].character
  if column == 0 and line > 0 then
    line, column = line - 1, #vim.fn.getline(line)
  end
  move({ line = line, character = math.max(column - 1, 0) })
  selection.index, selection.marks = index, marks()
end

function M.grow()
  if not vim.deep_equal(selection.marks, marks()) then
    selection = { ranges = {}, index = 0 }
    local node = (server.ask('textDocument/selectionRange', { positions = { server.cursor() } }) or {})[1]
    while node do
      table.insert(selection.ranges, node.range)
      node = node.parent
    end
  end
  select(selection.index + 1)
end

function M.shrink()
  if vim.deep_equal(selection.marks, marks()) then
    select(selection.index - 1)
  end
end

function M.show_tree()
  local tree = server.ask('zubr/tree')
  if tree then
    vim.lsp.util.open_floating_preview(vim.split(vim.trim(tree), '\n'), '', { border = 'single' })
  end
end

return M
