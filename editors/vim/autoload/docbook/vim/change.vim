" Describes an edit by comparing a buffer's lines with those last sent. Unlike a log of
" changes, this cannot drift from the truth after an undo, a filter or a reload.

" Counts the equal lines at the start or end of two lists, up to `limit`. It bisects, since
" Vim compares lists far faster than it runs a loop.
function! s:Common(old, new, limit, from_end) abort
  let [low, high] = [0, a:limit]
  while low < high
    let middle = (low + high + 1) / 2
    let [first, last] = a:from_end ? [-middle, -low - 1] : [low, middle - 1]
    let [low, high] = a:old[first : last] ==# a:new[first : last] ? [middle, high] : [low, middle - 1]
  endwhile
  return low
endfunction

" A stray CR would end a line for the server, and so would a NUL, which Vim gives as LF.
function! docbook#vim#change#Text(lines) abort
  return join(map(a:lines + [''], 'tr(v:val, "\r\n", "  ")'), "\n")
endfunction

" Returns the TextDocumentContentChangeEvent that turns the lines `old` into `new`.
function! docbook#vim#change#Between(old, new) abort
  let shorter = min([len(a:old), len(a:new)])
  let head = s:Common(a:old, a:new, shorter, 0)
  let tail = s:Common(a:old, a:new, shorter - head, 1)
  return {
        \ 'range': {'start': {'line': head, 'character': 0}, 'end': {'line': len(a:old) - tail, 'character': 0}},
        \ 'text': docbook#vim#change#Text(slice(a:new, head, len(a:new) - tail)),
        \ }
endfunction
