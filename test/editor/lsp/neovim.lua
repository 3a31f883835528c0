-- Drives `nisaba lsp` with Neovim's own client, and writes what it saw to $RESULT as JSON.
local seen = {}
local function codes(buffer)
  return vim.tbl_map(function(d) return d.code end, vim.diagnostic.get(buffer))
end
local function await(test) assert(vim.wait(60000, test, 20), "timed out") end

local ok, failure = pcall(function()
  local id = vim.lsp.start_client({ cmd = { vim.env.NODE, vim.env.NISABA, "lsp" }, root_dir = vim.fn.getcwd() })
  local function open(file)
    vim.cmd("edit " .. file)
    vim.lsp.buf_attach_client(0, id)
    return vim.api.nvim_get_current_buf()
  end
  local function ask(method, params)
    local reply = vim.lsp.get_client_by_id(id).request_sync(method, params, 60000, vim.api.nvim_get_current_buf())
    return assert(reply.result, vim.inspect(reply))
  end
  local function at(line, character)
    return { textDocument = { uri = vim.uri_from_bufnr(0) }, position = { line = line, character = character } }
  end

  local first = open("modules/m1/index.cnxml")
  await(function() return #codes(first) == 1 end)
  seen.opened = codes(first)
  seen.target = ask("textDocument/definition", at(8, 12))[1].uri
  seen.completion = ask("textDocument/completion", at(8, 38))[1].label

  local params = at(8, 0)
  params.range, params.context = { start = params.position, ["end"] = params.position }, { diagnostics = {} }
  vim.lsp.util.apply_workspace_edit(ask("textDocument/codeAction", params)[1].edit, "utf-16")
  await(function() return #codes(first) == 0 end)
  seen.fixed = vim.fn.getline(9)

  open("modules/m2/index.cnxml")
  vim.cmd("%s/second/other/")
  await(function() return #codes(first) == 1 end)
  seen.affected = codes(first)

  open("collections/demo.collection.xml")
  ask("nisaba/rename", { book = "demo", path = { 0 }, title = "Renamed" })
  seen.outline = ask("textDocument/documentSymbol", at(0, 0))[1].name
end)
seen.failure = not ok and failure or nil
vim.fn.writefile({ vim.fn.json_encode(seen) }, vim.env.RESULT)
vim.cmd("qall!")
