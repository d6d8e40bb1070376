" The server's log, of which the last lines are kept.

let s:max_lines = 2000
let s:lines = []

function! docbook#log#OnMessage(params) abort
  call extend(s:lines, split(a:params.message, "\n"))
  if len(s:lines) > s:max_lines
    call remove(s:lines, 0, len(s:lines) - s:max_lines - 1)
  endif
endfunction

function! docbook#log#Show() abort
  new
  setlocal buftype=nofile bufhidden=wipe noswapfile
  call setline(1, s:lines)
  normal! G
endfunction
