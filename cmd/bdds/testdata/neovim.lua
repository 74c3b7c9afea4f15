-- Drives the syntax file and the language server with Neovim's own client, set up as the manual says, on a half-typed script.
local function check(got, want)
  assert(vim.deep_equal(got, want), "got " .. vim.inspect(got) .. ", want " .. vim.inspect(want))
end

local function test()
  vim.cmd("edit s.bdds")
  vim.api.nvim_buf_set_lines(0, 0, -1, true, {
    "var pigeon[1..3]  # order",
    'for k in 1..4 by 2 {order  sift; print "😀" len(top) pigon}',
    "order = 1; i order 2",
    "clause -pigeon[",
  })
  for place, want in pairs({
    [{ 1, "var" }] = "Command", [{ 1, "pigeon" }] = "", [{ 1, "order" }] = "Comment", [{ 1, "3" }] = "Number",
    [{ 2, "for" }] = "Keyword", [{ 2, "by" }] = "Link", [{ 2, "sift" }] = "Command", [{ 2, "print" }] = "Command",
    [{ 2, "😀" }] = "String", [{ 2, "len" }] = "Function", [{ 2, "top" }] = "Value", [{ 3, "order" }] = "", [{ 3, "2" }] = "Text",
  }) do
    local column = vim.fn.getline(place[1]):find(place[2], 1, true)
    check({ place[2], (vim.fn.synIDattr(vim.fn.synID(place[1], column, 1), "name"):gsub("^bdds", "")) }, { place[2], want })
  end

  local client = 1 -- the first that was started
  local function marked(count)
    assert(vim.wait(30000, function() return #vim.diagnostic.get(0) == count end), vim.inspect(vim.diagnostic.get(0)))
    return vim.tbl_map(function(d) return vim.fn.getline(d.lnum + 1):sub(d.col + 1, d.end_col) end, vim.diagnostic.get(0))
  end
  local function ask(method, line, column)
    vim.api.nvim_win_set_cursor(0, { line, column })
    return vim.lsp.buf_request_sync(0, "textDocument/" .. method, vim.lsp.util.make_position_params(), 30000)[client].result
  end
  check(marked(2), { "pigon", "[" })
  check(vim.tbl_map(function(item) return item.label end, ask("completion", 4, 11)), { "pigeon" })
  check(ask("definition", 4, 9).range.start, { line = 0, character = 4 })
  check(ask("hover", 2, 28).contents.value:match("[%a ]+"), "order sift")
  check(ask("hover", 2, 47).contents.value:match("[%a()]+"), "len(L)")

  vim.api.nvim_buf_set_lines(0, 3, 4, true, { "pigon=0; while true{}" })
  marked(0)
  vim.lsp.util.apply_text_edits(ask("formatting", 1, 0), vim.api.nvim_get_current_buf(), "utf-16")
  check(vim.fn.getline(2), 'for k in 1..4 by 2 { order sift; print "😀" len(top) pigon }')
  check(vim.fn.getline(4, "$"), { "pigon = 0; while true { }" })
end

local ok, err = pcall(test)
io.stderr:write(ok and "" or err)
vim.cmd(ok and "quitall!" or "cquit")
