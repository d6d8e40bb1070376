" The connection and the standard features in Neovim, which its built-in client provides.

function! docbook#nvim#Attach(command, root, options) abort
  call v:lua.require'docbook-ls'.attach(a:command, a:root, a:options)
  " The client would notice a new name only when the buffer is written.
  augroup docbook_ls_client
    autocmd! * <buffer>
    autocmd BufFilePre <buffer> lua require('docbook-ls').detach()
    autocmd BufFilePost <buffer> call docbook#Attach()
  augroup END
endfunction

function! docbook#nvim#Attached() abort
  return v:lua.require'docbook-ls'.attached()
endfunction

function! docbook#nvim#Stop() abort
  call v:lua.require'docbook-ls'.stop()
endfunction

" The client sends edits by itself.
function! docbook#nvim#Flush() abort
endfunction

function! docbook#nvim#Notify(method, params) abort
  call v:lua.require'docbook-ls'.notify(a:method, a:params)
endfunction

function! docbook#nvim#Request(method, params) abort
  let answer = v:lua.require'docbook-ls'.request(a:method, a:params)
  if has_key(answer, 'failure')
    throw 'docbook-ls: ' . answer.failure
  endif
  return answer.result
endfunction

function! docbook#nvim#Definition() abort
  lua vim.lsp.buf.definition()
endfunction

function! docbook#nvim#References() abort
  lua vim.lsp.buf.references()
endfunction

function! docbook#nvim#Hover() abort
  lua vim.lsp.buf.hover()
endfunction

function! docbook#nvim#Outline() abort
  lua vim.lsp.buf.document_symbol()
endfunction

function! docbook#nvim#Diagnostics() abort
  lua vim.diagnostic.setqflist()
endfunction

function! docbook#nvim#Rename(name) abort
  call v:lua.require'docbook-ls'.rename(a:name)
endfunction

" Returns the options that name a range to vim.lsp.buf, whose ends are bytes and inclusive.
function! s:Options(given, first, last) abort
  if !a:given
    return {}
  endif
  let range = docbook#place#Range(a:given, a:first, a:last)
  let [start, end] = [docbook#place#Point(bufnr(), range.start), docbook#place#Point(bufnr(), range.end)]
  let last = len(matchstr(strpart(getline(end[0]), 0, end[1] - 1), '.$'))
  return {'range': {'start': [start[0], start[1] - 1], 'end': [end[0], end[1] - 1 - last]}}
endfunction

function! docbook#nvim#CodeAction(...) abort
  call v:lua.vim.lsp.buf.code_action(call('s:Options', a:000))
endfunction

function! docbook#nvim#Format(...) abort
  call v:lua.vim.lsp.buf.format(extend(call('s:Options', a:000), {'name': 'docbook-ls', 'timeout_ms': 60000}))
endfunction
