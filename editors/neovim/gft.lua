vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, { pattern = "*.gft", command = "setfiletype gft" })
local client
vim.api.nvim_create_autocmd("FileType", {
  pattern = "gft",
  callback = function(event)
    local config = { name = "gftc", cmd = { "gftc", "lsp" } }
    if vim.lsp.start then
      vim.lsp.start(config)
    else -- Neovim 0.7
      client = client or vim.lsp.start_client(config)
      vim.lsp.buf_attach_client(event.buf, client)
    end
  end,
})
