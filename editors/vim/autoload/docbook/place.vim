" Converts between the editor's files and byte columns, and LSP's URIs and positions.
" Positions count characters (UTF-32), which stay right if Vim takes one 8-bit encoding for another.

function! s:Escape(text) abort
  return join(map(range(len(a:text)), {_, i -> printf('%%%02X', char2nr(a:text[i]))}), '')
endfunction

function! docbook#place#PathUri(path) abort
  let path = a:path
  if has('win32')
    " The server of a UNC path is the URI's host.
    let path = tr(path, '\', '/')
    let path = path =~# '^//' ? path[2:] : '/' . path
  endif
  return 'file://' . substitute(path, '[^A-Za-z0-9/:._~-]\+', {found -> s:Escape(found[0])}, 'g')
endfunction

function! docbook#place#Uri(buffer) abort
  if has('nvim')
    return v:lua.vim.uri_from_bufnr(a:buffer)
  endif
  return docbook#place#PathUri(fnamemodify(bufname(a:buffer), ':p'))
endfunction

function! docbook#place#Path(uri) abort
  let prefix = a:uri !~# '^file:///' ? '^file:' : has('win32') ? '^file:///' : '^file://'
  let path = substitute(a:uri, prefix, '', '')
  return substitute(path, '%\(\x\x\)', {found -> printf('%c', str2nr(found[1], 16))}, 'g')
endfunction

" Returns the loaded buffer that has a URI, or 0.
function! docbook#place#Buffer(uri) abort
  let path = docbook#place#Path(a:uri)
  return bufloaded(path) ? bufadd(path) : 0
endfunction

function! docbook#place#Load(uri) abort
  let buffer = bufadd(fnamemodify(docbook#place#Path(a:uri), ':.'))
  silent call bufload(buffer)
  call setbufvar(buffer, '&buflisted', 1)
  return buffer
endfunction

function! docbook#place#Line(buffer, position) abort
  return get(getbufline(a:buffer, a:position.line + 1), 0, '')
endfunction

" Returns how many bytes of `text` come before a position.
function! docbook#place#Bytes(text, position) abort
  let bytes = byteidxcomp(a:text, a:position.character)
  return bytes < 0 ? len(a:text) : bytes
endfunction

" Returns [line, column], both from 1.
function! docbook#place#Point(buffer, position) abort
  return [a:position.line + 1, docbook#place#Bytes(docbook#place#Line(a:buffer, a:position), a:position) + 1]
endfunction

function! docbook#place#Position(line, column) abort
  return {'line': a:line - 1, 'character': strchars(strpart(getline(a:line), 0, a:column - 1))}
endfunction

function! docbook#place#Document() abort
  return {'textDocument': {'uri': docbook#place#Uri(bufnr())}}
endfunction

function! docbook#place#Here() abort
  return extend(docbook#place#Document(), {'position': docbook#place#Position(line('.'), col('.'))})
endfunction

" Returns what a command applies to: the cursor, the characters that were selected, or lines.
function! docbook#place#Range(given, first, last) abort
  if !a:given
    let here = docbook#place#Here().position
    return {'start': here, 'end': here}
  elseif visualmode() ==# 'v' && [a:first, a:last] == [line("'<"), line("'>")]
    let width = &selection ==# 'exclusive' ? 0 : len(matchstr(getline(a:last), '.', col("'>") - 1))
    let [start, end] = [col("'<"), col("'>") + width]
  else
    let [start, end] = [max([match(getline(a:first), '\S') + 1, 1]), len(getline(a:last)) + 1]
  endif
  return {'start': docbook#place#Position(a:first, start), 'end': docbook#place#Position(a:last, end)}
endfunction

function! docbook#place#Jump(uri, position) abort
  let buffer = docbook#place#Load(a:uri)
  call setpos("''", getpos('.'))
  if buffer != bufnr() && !win_gotoid(get(win_findbuf(buffer), 0))
    execute 'hide buffer' buffer
  endif
  call cursor(docbook#place#Point(buffer, a:position))
  if foldclosed('.') != -1
    normal! zv
  endif
endfunction
