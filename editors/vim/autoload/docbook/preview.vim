" Opens the preview, keeps it level with the window, and follows a double click in it.

" The address of this server's preview, and that of one whose server has just died.
let s:url = ''
let s:lost_url = ''
" What s:View() gave when the server last knew of it.
let s:reported = []

function! s:Browser() abort
  if exists('g:docbook_ls_browser')
    return g:docbook_ls_browser
  endif
  return has('win32') ? ['rundll32', 'url.dll,FileProtocolHandler'] : has('mac') ? ['open'] : ['xdg-open']
endfunction

function! s:Browse(url) abort
  redraw
  echomsg 'Preview: ' . a:url
  let browser = s:Browser()
  if empty(browser) || !executable(browser[0])
    return
  elseif has('nvim')
    call jobstart(browser + [a:url], {'detach': 1})
  else
    call job_start(browser + [a:url], {'stoponexit': '', 'in_io': 'null', 'out_io': 'null', 'err_io': 'null'})
  endif
endfunction

function! s:Start(argument) abort
  let s:url = docbook#Execute('docbook.preview', extend({'position': docbook#place#Here().position}, a:argument))
  let s:reported = []
  call docbook#Schedule()
  return s:url
endfunction

function! docbook#preview#Open() abort
  call s:Browse(s:Start({}))
endfunction

function! docbook#preview#Forget() abort
  let s:url = ''
  let s:lost_url = ''
endfunction

function! docbook#preview#NoteCrash() abort
  let s:lost_url = s:url
endfunction

function! s:Resume() abort
  let url = s:lost_url
  let s:lost_url = ''
  if s:Start({'resume': url}) !=# url
    call s:Browse(s:url)
  endif
endfunction

function! s:View() abort
  return [bufnr(), b:changedtick, line('.'), col('.'), line('w0')]
endfunction

" Tells the server where the cursor and the window are.
function! docbook#preview#Follow() abort
  if !empty(s:lost_url)
    call docbook#Run(function('s:Resume'))
  endif
  if s:View() != s:reported
    let s:reported = s:View()
    let visible = {'first': line('w0') - 1, 'last': max([line('w0'), line('w$')]) - 1}
    call docbook#Notify('docbook/cursor', extend(docbook#place#Here(), {'visible': visible}))
  endif
endfunction

function! s:ScrollTo(line) abort
  " The cursor must be in the window, or Vim would scroll back to it.
  let first = a:line + &scrolloff
  let last = a:line + winheight(0) / 2
  call winrestview({'topline': a:line, 'lnum': min([max([line('.'), first]), max([first, last])])})
endfunction

function! docbook#preview#OnScroll(params) abort
  " Typing and a selection must not go astray.
  if mode() =~# '^[nc]'
    for window in win_findbuf(docbook#place#Buffer(a:params.uri))
      call win_execute(window, 'call s:ScrollTo(a:params.line + 1)')
    endfor
    redraw
    let s:reported = s:View()
  endif
endfunction

function! docbook#preview#OnShowDocument(params) abort
  if get(a:params, 'external', 0)
    call s:Browse(a:params.uri)
  elseif empty(getcmdwintype())
    call docbook#place#Jump(a:params.uri, get(a:params, 'selection', {'start': {'line': 0, 'character': 0}}).start)
    redraw
  else
    return {'success': v:false}
  endif
  return {'success': v:true}
endfunction
