-- Edits a file through Neovim's own client, and compares what it gets with what it should. Run by ../check-client.
local function expect(what, actual, wanted)
  assert(vim.deep_equal(actual, wanted), ("%s: got %s, not %s"):format(what, vim.inspect(actual), vim.inspect(wanted)))
  io.stdout:write(("ok  %s: %s\n"):format(what, vim.inspect(actual, { newline = " ", indent = "" })))
end

local function diagnostics(count)
  vim.wait(60000, function() return #vim.diagnostic.get(0) == count end, 50)
  return vim.tbl_map(function(item) return { item.lnum, item.col, item.message:match("[^\n]*") } end, vim.diagnostic.get(0))
end

local function ask(feature, parameters)
  parameters.textDocument = { uri = vim.uri_from_bufnr(0) }
  local _, answer = next(assert(vim.lsp.buf_request_sync(0, "textDocument/" .. feature, parameters, 60000)))
  assert(answer and not answer.error, vim.inspect(answer))
  return answer.result
end

local function at(line, character) return { position = { line = line, character = character } } end

local function each(items, key)
  local values = vim.tbl_map(function(item) return item[key] end, items)
  table.sort(values)
  return values
end

local function session()
  vim.fn.writefile({ "<Project />" }, "door.gftproj")
  vim.fn.writefile({
    "abstract class Door { }",
    "class Shut : Door { void open() [Shut >> Open] { this <- Open(); } }",
    "class Open : Door { void enter() { } void shut() [Open >> Shut] { this <- Shut(); } }",
  }, "door.gft")
  vim.fn.writefile({ "var tür = new Shut();", "/* 😀 */ tür.enter();" }, "main ü.gft")
  vim.cmd("edit " .. vim.fn.fnameescape("main ü.gft"))

  -- Neovim counts its own columns in bytes.
  expect("error", diagnostics(1), { { 1, 11, "`tür` is Shut here, but `enter` needs it Open" } })
  vim.api.nvim_buf_set_text(0, 1, 11, 1, 11, { "tür.open(); " })
  expect("errors after an unsaved edit", diagnostics(0), {})
  expect("hover", ask("hover", at(1, 21)).contents.value:match("\n(.-)\n"), "full(Door) Open tür")
  expect("hints", each(ask("inlayHint", { range = { start = at(0, 0).position, ["end"] = at(2, 0).position } }), "label"), { "tür: Open", "tür: Shut" })
  local definition = ask("definition", at(1, 14))
  expect("definition", { vim.fn.fnamemodify(vim.uri_to_fname(definition.uri), ":t"), definition.range.start.line }, { "door.gft", 1 })
  vim.api.nvim_buf_set_lines(0, 2, 2, true, { "tür." })
  expect("completion", each(ask("completion", at(2, 4)), "label"), { "enter", "shut" })
  expect("symbols", each(ask("documentSymbol", {}), "name"), { "tür" })
end

local passed, failure = pcall(session)
if not passed then
  io.stderr:write(failure, "\n")
end
vim.cmd(passed and "qall!" or "cquit")
