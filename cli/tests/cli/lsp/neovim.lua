-- Attaches dcfg to the open grammar, jumps from the last name of line 3, and prints what it saw.
local patience = 120000
local start = vim.lsp.start or vim.lsp.start_client
local client = start({ name = "dcfg", cmd = { vim.env.DCFG, "lsp" }, root_dir = vim.fn.getcwd() })
vim.lsp.buf_attach_client(0, client)
assert(vim.wait(patience, function() return #vim.diagnostic.get(0) > 0 end), "no diagnostics")

local diagnostics = vim.tbl_map(function(found)
  return { found.code or found.user_data.lsp.code, found.lnum, found.col, found.end_col }
end, vim.diagnostic.get(0))

local grammar = vim.api.nvim_get_current_buf()
vim.api.nvim_win_set_cursor(0, { 3, vim.fn.getline(3):find("動詞") - 1 })
vim.lsp.buf.definition()
assert(vim.wait(patience, function() return vim.api.nvim_get_current_buf() ~= grammar end), "no jump")

local cursor = vim.api.nvim_win_get_cursor(0)
local definition = { vim.fn.expand("%:t"), cursor[1], cursor[2] }
io.stdout:write(vim.fn.json_encode({ diagnostics = diagnostics, definition = definition }))
vim.cmd("qall!")
