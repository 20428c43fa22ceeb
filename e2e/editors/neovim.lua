-- Works in src/form.ts as a user would, and prints what Neovim shows as JSON. The manual's set-up is in SET_UP.
if not vim.lsp.config then
  -- Debian's Neovim is older than that set-up, and gets the same command in the way of its time.
  vim.lsp.config = function() end
  vim.lsp.enable = function()
    local cmd = { "node", "scripts/bivy.js", "lsp", "--stdio" }
    local id = vim.lsp.start_client({ name = "bivy", cmd = cmd, root_dir = vim.fn.getcwd(), flags = { debounce_text_changes = 0 } })
    vim.api.nvim_create_autocmd("BufReadPost", { callback = function(event) vim.lsp.buf_attach_client(event.buf, id) end })
  end
end

local PATIENCE = 120000
local seen = {}

local function marks()
  return vim.tbl_map(function(mark)
    return vim.fn.getline(mark.lnum + 1):sub(mark.col + 1, mark.end_col) .. ": " .. mark.message
  end, vim.tbl_filter(function(mark) return mark.severity == 1 end, vim.diagnostic.get(0)))
end

local function ask_at(pattern, method, more)
  vim.fn.search(pattern, "cw")
  local params = vim.tbl_extend("force", vim.lsp.util.make_position_params(0, "utf-16"), more or {})
  local _, answer = next(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, PATIENCE))
  return answer.result
end

local ok, problem = pcall(function()
  dofile(vim.env.SET_UP)
  vim.cmd("edit src/form.ts")
  vim.wait(PATIENCE, function() return #marks() > 0 end)
  seen.marks = marks()

  vim.cmd('%s/size="2"/size=${2} /')
  vim.wait(PATIENCE, function() return #marks() == 0 end)
  seen.marksAfterEdit = marks()
  seen.props = vim.tbl_map(function(item) return item.label end, ask_at([[{2} \zs]], "completion").items)
  seen.hover = ask_at("size=", "hover").contents.value

  vim.lsp.util.apply_workspace_edit(ask_at("size=", "rename", { newName = "width" }), "utf-16")
  vim.cmd("silent wall")
end)
io.stdout:write(vim.fn.json_encode(ok and seen or { problem = problem }))
vim.cmd("qall!")
