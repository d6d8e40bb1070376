" Shows diagnostics in Vim: as signs, underlines, a location list, and a message on their line.

" By file name, for closed files too.
let s:found = {}
let s:echoed = 0
" By LSP's severity.
let s:groups = ['', 'DocbookError', 'DocbookWarning', 'DocbookHint', 'DocbookHint']
let s:letters = ' EWIN'

highlight default link DocbookError SpellBad
highlight default link DocbookWarning SpellCap
highlight default link DocbookHint SpellRare
for [s:group, s:text, s:colour] in [
      \ ['DocbookError', 'E', 'ErrorMsg'], ['DocbookWarning', 'W', 'WarningMsg'], ['DocbookHint', 'H', 'Comment']]
  call sign_define(s:group, {'text': s:text, 'texthl': s:colour})
  call prop_type_add(s:group, {'highlight': s:group})
endfor

function! docbook#vim#diagnostics#Of(buffer) abort
  return get(s:found, docbook#place#Path(docbook#place#Uri(a:buffer)), [])
endfunction

function! s:Entries(path) abort
  let buffer = bufloaded(a:path) ? bufadd(a:path) : 0
  return map(copy(get(s:found, a:path, [])), {_, found -> {
        \ 'filename': a:path,
        \ 'lnum': found.range.start.line + 1,
        \ 'col': buffer ? docbook#place#Point(buffer, found.range.start)[1] : found.range.start.character + 1,
        \ 'type': s:letters[found.severity],
        \ 'text': printf('%s [%s]', found.message, found.code),
        \ }})
endfunction

function! docbook#vim#diagnostics#All() abort
  return flatten(map(sort(keys(s:found)), {_, path -> s:Entries(path)}))
endfunction

function! s:Mark(buffer, found) abort
  let group = s:groups[a:found.severity]
  let lines = getbufinfo(a:buffer)[0].linecount
  let [line, column] = docbook#place#Point(a:buffer, a:found.range.start)
  let [last, end] = docbook#place#Point(a:buffer, a:found.range.end)
  call sign_place(0, 'docbook-ls', group, a:buffer, {'lnum': min([line, lines]), 'priority': 14 - a:found.severity})
  if last <= lines
    call prop_add(line, column, {'type': group, 'bufnr': a:buffer, 'end_lnum': last, 'end_col': end})
  endif
endfunction

" Updates our own list of a window, and leaves any other, such as that of :lgrep, where it is.
function! s:List(window, entries) abort
  let [tab, number] = win_id2tabwin(a:window)
  let id = gettabwinvar(tab, number, 'docbook_ls_list', 0)
  if id && getloclist(a:window, {'id': id}).id
    call setloclist(a:window, [], 'r', {'id': id, 'items': a:entries})
  elseif !empty(a:entries)
    call setloclist(a:window, [], ' ', {'nr': '$', 'title': 'docbook-ls', 'items': a:entries})
    call settabwinvar(tab, number, 'docbook_ls_list', getloclist(a:window, {'id': 0}).id)
  endif
endfunction

function! docbook#vim#diagnostics#Show(buffer) abort
  call sign_unplace('docbook-ls', {'buffer': a:buffer})
  for group in s:groups[1 : 3]
    call prop_remove({'type': group, 'bufnr': a:buffer, 'all': 1})
  endfor
  for found in docbook#vim#diagnostics#Of(a:buffer)
    call s:Mark(a:buffer, found)
  endfor
  for window in win_findbuf(a:buffer)
    call s:List(window, s:Entries(docbook#place#Path(docbook#place#Uri(a:buffer))))
  endfor
endfunction

function! docbook#vim#diagnostics#Echo() abort
  let here = filter(copy(docbook#vim#diagnostics#Of(bufnr())), {_, found -> found.range.start.line == line('.') - 1})
  if mode() ==# 'n' && (!empty(here) || s:echoed)
    " A longer message would wait for Enter.
    echo empty(here) ? '' : printf('%.*S', v:echospace, tr(here[0].message, "\n", ' '))
    let s:echoed = !empty(here)
  endif
endfunction

function! docbook#vim#diagnostics#OnPublish(params) abort
  let path = docbook#place#Path(a:params.uri)
  let s:found[path] = a:params.diagnostics
  let buffer = docbook#place#Buffer(a:params.uri)
  if buffer
    call docbook#vim#diagnostics#Show(buffer)
  endif
  if buffer == bufnr()
    call docbook#vim#diagnostics#Echo()
  endif
endfunction

function! docbook#vim#diagnostics#Clear() abort
  let [paths, s:found] = [keys(s:found), {}]
  for path in filter(paths, {_, path -> bufloaded(path)})
    call docbook#vim#diagnostics#Show(bufadd(path))
  endfor
endfunction
