-- Starts the server in Neovim's built-in client, and passes its extensions to the shared Vim script.

local M = {}

local name = 'docbook-ls'

--- The editor's one client, while it runs.
--- @type integer?
local client_id

local function client()
  return client_id and vim.lsp.get_client_by_id(client_id)
end

local function forward(function_name)
  return function(_, params)
    return vim.fn[function_name](params)
  end
end

local function on_rename(err, edit, context)
  if err then
    vim.fn['docbook#Warn'](err.message)
  elseif edit and vim.fn['docbook#Run']('docbook#edit#CheckRename', edit) == 1 then
    vim.lsp.handlers['textDocument/rename'](err, edit, context)
  end
end

local function on_exit(_, _, id)
  vim.schedule(function()
    if id == client_id then
      client_id = nil
      vim.fn['docbook#Recover']('the server stopped; run :DocbookRestart')
    end
  end)
end

function M.attach(command, root, options)
  local capabilities = vim.lsp.protocol.make_client_capabilities()
  capabilities.general.positionEncodings = { 'utf-32' }
  capabilities.experimental = { docbook = { status = true, inactiveRegions = true, scroll = true } }
  client_id = vim.lsp.start({
    name = name,
    cmd = command,
    root_dir = root,
    init_options = options,
    capabilities = capabilities,
    flags = { debounce_text_changes = 50 },
    on_exit = on_exit,
    handlers = {
      ['docbook/status'] = forward('docbook#book#OnStatus'),
      ['docbook/inactiveRegions'] = forward('docbook#book#OnInactive'),
      ['docbook/scroll'] = forward('docbook#preview#OnScroll'),
      ['window/logMessage'] = forward('docbook#log#OnMessage'),
      ['window/showDocument'] = forward('docbook#preview#OnShowDocument'),
      ['textDocument/rename'] = on_rename,
    },
  }, {
    reuse_client = function(other)
      return other.id == client_id
    end,
  })
end

function M.detach()
  if client_id and vim.lsp.buf_is_attached(0, client_id) then
    vim.lsp.buf_detach_client(0, client_id)
  end
end

function M.attached()
  local running = client()
  return running ~= nil and running.initialized == true and not running:is_stopped()
    and vim.lsp.buf_is_attached(0, running.id)
end

function M.stop()
  local running = client()
  client_id = nil
  if running then
    running:stop()
  end
end

function M.notify(method, params)
  client():notify(method, params)
end

function M.request(method, params)
  local answer, failure = client():request_sync(method, params, 60000)
  if not answer or answer.err then
    return { failure = answer and answer.err.message or failure or 'the server did not answer' }
  end
  return { result = answer.result == nil and vim.NIL or answer.result }
end

function M.rename(new_name)
  vim.lsp.buf.rename(new_name ~= '' and new_name or nil, { name = name })
end

return M
