-- Colours and folds, which Neovim only takes from a server by itself in its later versions.

local server = require('zubr.server')

local M = {}

local DELAY_MS = 100
local namespace = vim.api.nvim_create_namespace('zubr')

--- The group for each class. Any other class is a `Type`.
---@type table<string, string>
local GROUPS = {
  keyword = 'Keyword',
  modifier = 'Keyword',
  operator = 'Operator',
  string = 'String',
  regexp = 'Special',
  number = 'Number',
  comment = 'Comment',
  variable = 'Identifier',
  parameter = 'Special',
  property = 'Identifier',
  ['function'] = 'Function',
  method = 'Function',
  macro = 'Macro',
  decorator = 'PreProc',
}

--- For each buffer that folds, the value of 'foldexpr' by line.
---@type table<integer, table<integer, string|integer>>
local levels = {}

---@param buffer integer
---@param data integer[] Five numbers for each token, as the protocol has them.
local function paint(buffer, data)
  local classes = server.client(buffer).server_capabilities.semanticTokensProvider.legend.tokenTypes
  local line, column = 0, 0
  vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
  for index = 1, #data, 5 do
    line, column = line + data[index], data[index + 1] + (data[index] == 0 and column or 0)
    local group = GROUPS[classes[data[index + 3] + 1]] or 'Type'
    vim.api.nvim_buf_add_highlight(buffer, namespace, group, line, column, column + data[index + 2])
  end
end

---@param buffer integer
---@param folds { startLine: integer, endLine: integer }[]
local function fold(buffer, folds)
  local depths = {}
  for _, range in ipairs(folds) do
    for line = range.startLine + 1, range.endLine + 1 do
      depths[line] = (depths[line] or 0) + 1
    end
  end
  levels[buffer] = vim.deepcopy(depths)
  for _, range in ipairs(folds) do
    levels[buffer][range.startLine + 1] = '>' .. depths[range.startLine + 1]
  end
  for _, window in ipairs(vim.fn.win_findbuf(buffer)) do
    vim.api.nvim_win_call(window, function()
      if vim.wo.foldmethod ~= 'expr' then
        vim.cmd('setlocal foldlevel=99')
      end
      -- Setting the method makes Neovim ask again.
      vim.cmd("setlocal foldexpr=v:lua.require'zubr.painter'.fold_level() foldmethod=expr")
    end)
  end
end

---@return string|integer
function M.fold_level()
  return (levels[vim.api.nvim_get_current_buf()] or {})[vim.v.lnum] or 0
end

---@param buffer integer
function M.refresh(buffer)
  local client = server.client(buffer)
  if not client then
    return
  end
  if vim.fn.has('nvim-0.9') == 1 then
    vim.lsp.semantic_tokens.force_refresh(buffer)
  else
    server.ask_later(buffer, 'textDocument/semanticTokens/full', function(tokens)
      paint(buffer, tokens.data)
    end)
  end
  if levels[buffer] then
    server.ask_later(buffer, 'textDocument/foldingRange', function(folds)
      fold(buffer, folds)
    end)
  end
end

---@param buffer integer
---@param folds boolean
function M.attach(buffer, folds)
  levels[buffer] = folds and {} or nil
  local changes = 0
  local function refresh_after_a_pause()
    changes = changes + 1
    local change = changes
    vim.defer_fn(function()
      if change == changes then
        M.refresh(buffer)
      end
    end, DELAY_MS)
  end
  vim.api.nvim_buf_attach(buffer, false, { on_lines = refresh_after_a_pause, on_reload = refresh_after_a_pause })
  refresh_after_a_pause()
end

return M
