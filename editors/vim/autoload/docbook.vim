" Connects buffers to the one server of this editor, through Vim's channel or Neovim's client.

let s:client = has('nvim') ? 'docbook#nvim#' : 'docbook#vim#client#'
let s:failed = 0
let s:timer = -1
" A server that dies is started again, this many times within the period.
let s:max_revivals = 3
let s:revival_seconds = 180
let s:crash_times = []

function! docbook#Warn(text) abort
  echohl WarningMsg
  echomsg 'docbook-ls: ' . a:text
  echohl None
endfunction

" Notes that there is no server, and says why unless that is done already or `reason` is empty.
function! docbook#Fail(reason) abort
  if !s:failed && !empty(a:reason)
    " Later, or the message about the file that is being opened would replace it.
    call timer_start(0, {_ -> docbook#Warn(a:reason)})
  endif
  let s:failed = 1
  call docbook#book#Forget()
endfunction

" Starts a server in place of one that has died, or fails with `reason` if that keeps happening.
function! docbook#Recover(reason) abort
  call add(filter(s:crash_times, {_, time -> localtime() - time < s:revival_seconds}), localtime())
  if len(s:crash_times) > s:max_revivals
    call docbook#Fail(a:reason)
  else
    call docbook#preview#NoteCrash()
    call s:Start()
  endif
endfunction

" Runs a user's command, and shows a refusal as one line, without a trace.
function! docbook#Run(function, ...) abort
  try
    if !docbook#Connected()
      throw 'docbook-ls: no server has this buffer; try :DocbookRestart'
    endif
    return call(a:function, a:000)
  catch /^docbook-ls: /
    call docbook#Warn(v:exception[len('docbook-ls: ') :])
  endtry
endfunction

function! docbook#Connected() abort
  return {s:client}Attached()
endfunction

" Sends pending edits and then a request, and returns the result or throws the server's message.
function! docbook#Request(method, params) abort
  return {s:client}Request(a:method, a:params)
endfunction

function! docbook#Notify(method, params) abort
  call {s:client}Notify(a:method, a:params)
endfunction

function! docbook#Execute(command, argument) abort
  let argument = extend({'uri': docbook#place#Uri(bufnr())}, a:argument)
  return docbook#Request('workspace/executeCommand', {'command': a:command, 'arguments': [argument]})
endfunction

" Asks for one of `labels`, and returns its index, or -1.
function! docbook#Choose(prompt, labels) abort
  let choice = inputlist([a:prompt] + map(copy(a:labels), {i, label -> (i + 1) . '. ' . label}))
  return choice > 0 && choice <= len(a:labels) ? choice - 1 : -1
endfunction

function! s:Update(timer) abort
  let s:timer = -1
  call {s:client}Flush()
  if docbook#Connected() && docbook#book#Ours()
    call docbook#preview#Follow()
  endif
endfunction

" Sends edits and the cursor's place soon, so that a burst of keys costs one message.
function! docbook#Schedule() abort
  if s:timer == -1
    let s:timer = timer_start(20, function('s:Update'))
  endif
endfunction

function! s:Root() abort
  let folder = expand('%:p:h')
  while getftype(folder . '/.git') ==# '' && !filereadable(folder . '/docbook-ls.toml')
    if folder ==# fnamemodify(folder, ':h')
      return expand('%:p:h')
    endif
    let folder = fnamemodify(folder, ':h')
  endwhile
  return folder
endfunction

function! s:Map(mode, key, action) abort
  if empty(maparg(a:key, a:mode))
    execute a:mode . 'noremap <buffer> <silent>' a:key a:action
    let b:undo_ftplugin .= printf(' | execute "silent! %sunmap <buffer> %s"', a:mode, a:key)
  endif
endfunction

function! docbook#SetUpKeys() abort
  setlocal omnifunc=docbook#complete#Omni
  let b:undo_ftplugin = 'setlocal omnifunc<' . (empty(get(b:, 'undo_ftplugin')) ? '' : ' | ' . b:undo_ftplugin)
  if get(g:, 'docbook_ls_mappings', 1)
    call s:Map('n', 'gd', '<Cmd>DocbookDefinition<CR>')
    call s:Map('n', 'K', '<Cmd>DocbookHover<CR>')
    call s:Map('x', 'p', '<Cmd>call docbook#paste#OverSelection()<CR>')
  endif
  if get(g:, 'docbook_ls_close_tags', 1)
    call s:Map('i', '>', '><C-R>=docbook#tags#Close()<CR>')
    call s:Map('i', '/', '/<C-R>=docbook#tags#Close()<CR>')
  endif
endfunction

function! s:SetUpBuffer() abort
  " Most PO files belong to programs, so theirs wait for the server's word.
  if &filetype !=# 'po'
    call docbook#SetUpKeys()
  endif
  augroup docbook_ls_buffer
    autocmd! * <buffer>
    autocmd BufEnter,CursorMoved,CursorMovedI,WinScrolled <buffer> call docbook#Schedule()
    autocmd TextChanged,TextChangedI,TextChangedP <buffer> call docbook#Schedule()
    autocmd BufEnter <buffer> call docbook#book#Adapt()
    autocmd CompleteDone <buffer> call docbook#complete#OnDone()
  augroup END
endfunction

" Returns the server's path, or '' if it is not installed.
function! docbook#Program() abort
  return exepath(expand(get(g:, 'docbook_ls_program', 'docbook-ls'), 1))
endfunction

function! docbook#Attach() abort
  if s:failed || !empty(&buftype) || empty(bufname()) || bufname() =~# '^\a\a\+://'
    return
  endif
  let program = docbook#Program()
  if &encoding !=# 'utf-8'
    call docbook#Fail('needs :set encoding=utf-8; then run :DocbookRestart')
  elseif empty(program)
    call docbook#Fail('no server; install it or set g:docbook_ls_program')
  else
    call {s:client}Attach([program, '--stdio'], s:Root(), {'docbook': get(g:, 'docbook_ls_settings', {})})
    call s:SetUpBuffer()
  endif
endfunction

function! docbook#Restart() abort
  let s:crash_times = []
  call docbook#preview#Forget()
  call s:Start()
endfunction

function! s:Start() abort
  call {s:client}Stop()
  call docbook#book#Forget()
  let s:failed = 0
  doautoall <nomodeline> docbook_ls User DocbookAttach
endfunction
