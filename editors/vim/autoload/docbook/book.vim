" What the server says of a buffer's book: its main file, schema, profile and inactive text.

if has('nvim')
  let s:namespace = nvim_create_namespace('docbook-ls.inactive')
else
  call prop_type_add('DocbookInactive', {'highlight': 'DocbookInactive', 'combine': 0})
endif

function! s:Status() abort
  return get(b:, 'docbook_ls_status', {})
endfunction

function! s:Text(key) abort
  let value = get(s:Status(), a:key, '')
  return value is v:null ? '' : value
endfunction

function! s:MainFile(modifiers) abort
  return empty(s:Text('mainFile')) ? '' : fnamemodify(docbook#place#Path(s:Text('mainFile')), a:modifiers)
endfunction

function! docbook#book#Ours() abort
  return get(s:Status(), 'ours', 0)
endfunction

function! docbook#book#OnStatus(status) abort
  let buffer = docbook#place#Buffer(a:status.uri)
  if buffer
    call setbufvar(buffer, 'docbook_ls_status', a:status)
    call docbook#book#Adapt()
    call docbook#Schedule()
    redrawstatus!
  endif
endfunction

" Acts once on what only the server can tell of the current buffer.
function! docbook#book#Adapt() abort
  if !docbook#book#Ours() || exists('b:docbook_ls_adapted')
    return
  endif
  let b:docbook_ls_adapted = 1
  let is_called_sgml = &filetype ==# 'sgml' || &filetype ==# 'docbk' && get(b:, 'docbk_type', '') ==# 'sgml'
  if &filetype ==# 'po'
    call docbook#SetUpKeys()
  elseif is_called_sgml && s:Text('syntax') ==# 'xml'
    " Leaving the file type clears the variable.
    setlocal filetype=text
    let b:docbk_type = 'xml'
    setlocal filetype=docbk
  endif
endfunction

function! s:Dim(buffer, ranges) abort
  if has('nvim')
    call nvim_buf_clear_namespace(a:buffer, s:namespace, 0, -1)
  else
    call prop_remove({'type': 'DocbookInactive', 'bufnr': a:buffer, 'all': 1})
  endif
  let lines = getbufinfo(a:buffer)[0].linecount
  for range in filter(copy(a:ranges), {_, range -> range.start.line < lines})
    let [line, column] = docbook#place#Point(a:buffer, range.start)
    let [last, end] = docbook#place#Point(a:buffer,
          \ range.end.line < lines ? range.end : {'line': lines - 1, 'character': 0x7fffffff})
    if has('nvim')
      call nvim_buf_set_extmark(a:buffer, s:namespace, line - 1, column - 1,
            \ {'end_row': last - 1, 'end_col': end - 1, 'hl_group': 'DocbookInactive'})
    else
      call prop_add(line, column, {'type': 'DocbookInactive', 'bufnr': a:buffer, 'end_lnum': last, 'end_col': end})
    endif
  endfor
endfunction

function! docbook#book#OnInactive(params) abort
  let buffer = docbook#place#Buffer(a:params.uri)
  if buffer
    call s:Dim(buffer, a:params.ranges)
  endif
endfunction

function! docbook#book#Forget() abort
  for info in getbufinfo({'bufloaded': 1})
    if has_key(info.variables, 'docbook_ls_status')
      unlet info.variables.docbook_ls_status
      call s:Dim(info.bufnr, [])
    endif
  endfor
endfunction

function! docbook#book#Statusline() abort
  let parts = filter([s:MainFile(':t'), s:Text('schema'), s:Text('profile')], {_, part -> !empty(part)})
  return docbook#book#Ours() ? join(parts, ', ') : ''
endfunction

function! docbook#book#Describe() abort
  let values = [s:Text('schema'), s:MainFile(':~:.'), s:Text('profile')]
  echo call('printf', ['Schema: %s. Main file: %s. Profile: %s.'] + map(values, {_, v -> empty(v) ? 'none' : v}))
endfunction

function! docbook#book#Explain() abort
  echo trim(docbook#Execute('docbook.explain', {}).text)
endfunction

function! docbook#book#Profiles(typed, ...) abort
  return filter(copy(get(s:Status(), 'profiles', [])), {_, name -> stridx(name, a:typed) == 0})
endfunction

function! docbook#book#SetProfile(name, none) abort
  let name = a:none ? '' : a:name
  if empty(name) && !a:none
    let names = docbook#book#Profiles('')
    if empty(names)
      throw 'docbook-ls: this book has no profiles; they go in docbook-ls.toml'
    endif
    let choice = docbook#Choose('Profile:', names + ['(none)'])
    if choice < 0
      return
    endif
    let name = get(names, choice, '')
  endif
  call docbook#book#OnStatus(docbook#Execute('docbook.setProfile', {'profile': name}))
endfunction

" Completes the documents that include this file.
function! docbook#book#MainFiles(typed, ...) abort
  let uris = docbook#Connected() ? docbook#Request('docbook/mainFiles', docbook#place#Document()) : []
  let files = map(uris, {_, uri -> fnameescape(fnamemodify(docbook#place#Path(uri), ':.'))})
  return filter(files, {_, file -> stridx(file, a:typed) == 0})
endfunction

function! docbook#book#SetMainFile(file = '') abort
  let main = empty(a:file) ? v:null : docbook#place#PathUri(fnamemodify(expand(a:file, 1), ':p'))
  call docbook#book#OnStatus(docbook#Execute('docbook.setMainFile', {'mainFile': main}))
endfunction
