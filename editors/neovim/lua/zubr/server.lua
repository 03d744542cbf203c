-- Talks to a buffer's server. Columns are bytes on both sides, so no position needs converting.

local M = {}

local PATIENCE_MS = 2000

---@class zubr.Position
---@field line integer
---@field character integer

---@class zubr.Range
---@field start zubr.Position
---@field end zubr.Position

--- A function that attaches the current buffer to a server, which it starts if need be.
---@param command string[]
---@param on_attach fun(client: table, buffer: integer)
---@param on_reload fun(buffer: integer)
---@return fun()
function M.starter(command, on_attach, on_reload)
  local capabilities = vim.tbl_deep_extend('force', vim.lsp.protocol.make_client_capabilities(), {
    workspace = { semanticTokens = { refreshSupport = true } },
  })
  capabilities.general = { positionEncodings = { 'utf-8' } }
  local function reloaded(_, _, context)
    vim.tbl_map(on_reload, vim.lsp.get_buffers_by_client_id(context.client_id))
    return vim.NIL
  end
  local config = {
    name = table.concat(command, ' '),
    cmd = command,
    capabilities = capabilities,
    offset_encoding = 'utf-8',
    on_attach = on_attach,
    handlers = { ['workspace/semanticTokens/refresh'] = reloaded },
  }
  local id ---@type integer?
  return function()
    if not (id and vim.lsp.get_client_by_id(id)) then
      id = (vim.lsp.start or vim.lsp.start_client)(config)
    end
    if id then
      vim.b.zubr_client = id
      vim.lsp.buf_attach_client(0, id)
    end
  end
end

---@param buffer integer
---@return table? client
function M.client(buffer)
  local id = vim.api.nvim_buf_is_loaded(buffer) and vim.b[buffer].zubr_client
  return id and vim.lsp.get_client_by_id(id) or nil
end

--- Calls a method of a client, which takes `self` from Neovim 0.11 on.
---@param buffer integer
---@param name string
---@return any
local function call(buffer, name, ...)
  local client = M.client(buffer)
  if client and vim.fn.has('nvim-0.11') == 1 then
    return client[name](client, ...)
  end
  return client and client[name](...)
end

---@return zubr.Position
function M.cursor()
  local cursor = vim.api.nvim_win_get_cursor(0)
  return { line = cursor[1] - 1, character = cursor[2] }
end

--- Asks about the cursor in the current buffer, and waits.
---@param method string
---@param extra? table
---@return any result
function M.ask(method, extra)
  local buffer = vim.api.nvim_get_current_buf()
  local parameters = { textDocument = { uri = vim.uri_from_bufnr(buffer) }, position = M.cursor() }
  local reply = call(buffer, 'request_sync', method, vim.tbl_extend('force', parameters, extra or {}), PATIENCE_MS, buffer)
  return reply and reply.result
end

--- Asks about a whole buffer. A reply that comes after a change is dropped.
---@param buffer integer
---@param method string
---@param use fun(result: any)
function M.ask_later(buffer, method, use)
  local tick = vim.b[buffer].changedtick
  call(buffer, 'request', method, { textDocument = { uri = vim.uri_from_bufnr(buffer) } }, function(_, result)
    if result and M.client(buffer) and vim.b[buffer].changedtick == tick then
      use(result)
    end
  end, buffer)
end

---@return { tabSize: integer, insertSpaces: boolean }
local function formatting()
  return { tabSize = vim.fn.shiftwidth(), insertSpaces = vim.bo.expandtab }
end

function M.indent()
  local edits = M.ask('textDocument/formatting', { options = formatting() })
  vim.lsp.util.apply_text_edits(edits or {}, vim.api.nvim_get_current_buf(), 'utf-8')
end

--- The value of 'indentexpr': the columns before line `v:lnum`, or -1 to leave it.
---@return integer
function M.indentation()
  local position = { line = vim.v.lnum - 1, character = 0 }
  local options = { tabSize = vim.fn.shiftwidth(), insertSpaces = true }
  local edits = M.ask('textDocument/onTypeFormatting', { position = position, ch = '\n', options = options })
  return edits and edits[1] and #edits[1].newText or -1
end

---@param buffer integer
function M.indent_while_typing(buffer)
  vim.bo[buffer].indentexpr = "v:lua.require'zubr.server'.indentation()"
  -- A line is indented when it is opened, and again when it is finished.
  vim.bo[buffer].indentkeys = '0},0),0],!^F,o,O,*<Return>'
end

return M
