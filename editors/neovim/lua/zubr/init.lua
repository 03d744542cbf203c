-- Starts zubr's language servers: one for .y files, and one for each language that you name.

local motions = require('zubr.motions')
local painter = require('zubr.painter')
local server = require('zubr.server')

local M = {}

---@class zubr.Options
---@field command? string The program. The default is `zubr`.
---@field languages? table<string, string> The path of the grammar for each file type.
---@field keys? table<string, string|false> Keys in place of those in `M.keys`.

---@type table<string, string|false>
M.keys = {
  next_token = ']t',
  previous_token = '[t',
  partner = '%',
  grow = '+',
  shrink = '-',
  tree = '<LocalLeader>t',
  edit = '<LocalLeader>a',
  rename = '<LocalLeader>r',
  indent = '<LocalLeader>=',
  definition = 'gd',
  references = '<LocalLeader>u',
  outline = 'gO',
  hover = 'K',
}

---@alias zubr.Binding { [1]: string|string[], [2]: function } The modes, and what the key does.

---@type table<string, zubr.Binding>
local common = {
  edit = { 'n', vim.lsp.buf.code_action },
  rename = { 'n', vim.lsp.buf.rename },
  outline = { 'n', vim.lsp.buf.document_symbol },
  hover = { 'n', vim.lsp.buf.hover },
}

---@type table<string, zubr.Binding>
local for_grammars = {
  definition = { 'n', vim.lsp.buf.definition },
  references = { 'n', vim.lsp.buf.references },
}

---@type table<string, zubr.Binding>
local for_languages = {
  next_token = { { 'n', 'x', 'o' }, motions.to('zubr/nextToken') },
  previous_token = { { 'n', 'x', 'o' }, motions.to('zubr/previousToken') },
  partner = { { 'n', 'x' }, motions.to('zubr/partner') },
  grow = { { 'n', 'x' }, motions.grow },
  shrink = { 'x', motions.shrink },
  tree = { 'n', motions.show_tree },
  indent = { 'n', server.indent },
}

---@param filetype string
---@param command string[]
---@param keys table<string, string|false>
---@param is_language boolean
local function serve(filetype, command, keys, is_language)
  ---@param buffer integer
  local function on_attach(_, buffer)
    vim.bo[buffer].omnifunc = 'v:lua.vim.lsp.omnifunc'
    for name, binding in pairs(vim.tbl_extend('error', common, is_language and for_languages or for_grammars)) do
      if keys[name] then
        vim.keymap.set(binding[1], keys[name], binding[2], { buffer = buffer, desc = 'zubr: ' .. name })
      end
    end
    painter.attach(buffer, is_language)
    if is_language then
      server.indent_while_typing(buffer)
    end
  end
  local attach = server.starter(command, on_attach, painter.refresh)
  vim.api.nvim_create_autocmd('FileType', { group = 'zubr', pattern = filetype, callback = attach })
end

---@param options? zubr.Options
function M.setup(options)
  options = options or {}
  local program, keys = options.command or 'zubr', vim.tbl_extend('force', M.keys, options.keys or {})
  vim.api.nvim_create_augroup('zubr', {})
  serve('yacc', { program, 'lsp' }, keys, false)
  for filetype, grammar in pairs(options.languages or {}) do
    serve(filetype, { program, 'lsp', '--grammar', vim.fn.fnamemodify(grammar, ':p') }, keys, true)
  end
end

return M
