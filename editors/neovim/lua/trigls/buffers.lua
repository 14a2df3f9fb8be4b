local M = {}

---Of all JSON, only a notebook is a document. The server tells PreTeXt from other XML.
---@param buffer integer
---@return boolean
function M.may_be_document(buffer)
  return vim.bo[buffer].filetype ~= 'json' or vim.endswith(vim.api.nvim_buf_get_name(buffer), '.ipynb')
end

return M
