" Applies the server's edits. Closed files are loaded, so that each keeps its encoding and line ends.

function! s:Replace(buffer, edit) abort
  let [start, end] = [a:edit.range.start, a:edit.range.end]
  let [head, tail] = [docbook#place#Line(a:buffer, start), docbook#place#Line(a:buffer, end)]
  let text = strpart(head, 0, docbook#place#Bytes(head, start)) . a:edit.newText
        \ . strpart(tail, docbook#place#Bytes(tail, end))
  let lines = split(text, "\r\\?\n", 1)
  let total = getbufinfo(a:buffer)[0].linecount
  " To the server, an empty line follows the last line end.
  if end.line >= total && empty(lines[-1])
    call remove(lines, -1)
  endif
  let old = min([end.line + 1, total]) - start.line
  let common = min([old, len(lines)])
  if common > 0
    call setbufline(a:buffer, start.line + 1, lines[: common - 1])
  endif
  if len(lines) > common
    call appendbufline(a:buffer, start.line + common, lines[common :])
  elseif old > common
    silent call deletebufline(a:buffer, start.line + common + 1, start.line + old)
  endif
endfunction

function! s:Order(one, other) abort
  let [one, other] = [a:one.range.start, a:other.range.start]
  return one.line != other.line ? one.line - other.line : one.character - other.character
endfunction

" Returns [URI, edits] for each file of a WorkspaceEdit.
function! s:Files(edit) abort
  if has_key(a:edit, 'documentChanges')
    return map(copy(a:edit.documentChanges), {_, change -> [change.textDocument.uri, change.edits]})
  endif
  return items(get(a:edit, 'changes', {}))
endfunction

function! docbook#edit#Apply(edit) abort
  if type(a:edit) != v:t_dict
    return
  endif
  let files = map(s:Files(a:edit), {_, file -> [docbook#place#Load(file[0]), file[1]]})
  for [buffer, _] in files
    if !getbufvar(buffer, '&modifiable')
      throw printf('docbook-ls: nothing was changed, since %s is not modifiable', bufname(buffer))
    endif
  endfor
  for [buffer, edits] in files
    for edit in reverse(sort(copy(edits), function('s:Order')))
      call s:Replace(buffer, edit)
    endfor
  endfor
  " The other buffers get no TextChanged event, so have everything sent.
  call docbook#Schedule()
endfunction

" Replaces a range of the current buffer, and puts the cursor between the two texts.
function! docbook#edit#Insert(range, before, after) abort
  let start = docbook#place#Point(bufnr(), a:range.start)
  call s:Replace(bufnr(), {'range': a:range, 'newText': a:before . a:after})
  let lines = split(a:before, "\r\\?\n", 1)
  call cursor(start[0] + len(lines) - 1, len(lines[-1]) + (len(lines) == 1 ? start[1] : 1))
  call docbook#Schedule()
endfunction

" Returns the text of a range within one line.
function! docbook#edit#TextOf(buffer, range) abort
  let [start, end] = [a:range.start, a:range.end]
  return strcharpart(docbook#place#Line(a:buffer, start), start.character, end.character - start.character)
endfunction

" Refuses a rename that would hit other text than the name, as it would in a closed file
" whose multibyte encoding the editor does not recognise.
function! docbook#edit#CheckRename(edit) abort
  let files = s:Files(a:edit)
  let names = []
  for [uri, edits] in filter(copy(files), {_, file -> docbook#place#Buffer(file[0])})
    let buffer = docbook#place#Buffer(uri)
    let names += map(copy(edits), {_, edit -> docbook#edit#TextOf(buffer, edit.range)})
  endfor
  for [uri, edits] in filter(files, {_, file -> !docbook#place#Buffer(file[0])})
    let buffer = docbook#place#Load(uri)
    if !empty(filter(copy(edits), {_, edit -> index(names, docbook#edit#TextOf(buffer, edit.range), 0, 1) < 0}))
      throw printf('docbook-ls: nothing was renamed: %s was read as %s; open it with :edit ++enc=',
            \ bufname(buffer), getbufvar(buffer, '&fileencoding'))
    endif
  endfor
  return 1
endfunction
