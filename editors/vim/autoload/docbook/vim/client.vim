" The connection in Vim, through its LSP channel mode, and the text that the server has of each buffer.

let s:job = v:null
let s:ready = 0
" By buffer number: the URI, and the lines and b:changedtick that were last sent (-1 before the first).
let s:documents = {}

" Without workspace/applyEdit, commands return their edits.
let s:capabilities = {
      \ 'general': {'positionEncodings': ['utf-32']},
      \ 'window': {'showDocument': {'support': v:true}},
      \ 'textDocument': {
      \   'codeAction': {'codeActionLiteralSupport': {'codeActionKind': {'valueSet': ['quickfix', 'refactor', 'source']}}},
      \   'rename': {'prepareSupport': v:true},
      \ },
      \ 'experimental': {'docbook': {'status': v:true, 'inactiveRegions': v:true, 'scroll': v:true, 'snippets': v:true}},
      \ }

let s:handlers = {
      \ 'docbook/status': 'docbook#book#OnStatus',
      \ 'docbook/inactiveRegions': 'docbook#book#OnInactive',
      \ 'docbook/scroll': 'docbook#preview#OnScroll',
      \ 'textDocument/publishDiagnostics': 'docbook#vim#diagnostics#OnPublish',
      \ 'window/logMessage': 'docbook#log#OnMessage',
      \ 'window/showDocument': 'docbook#preview#OnShowDocument',
      \ 'window/showMessage': {params -> docbook#Warn(params.message)},
      \ }

function! s:Open() abort
  return s:job isnot v:null && ch_status(s:job, {'part': 'out'}) ==# 'open'
endfunction

function! s:Send(message, options = {}) abort
  try
    if s:Open()
      call ch_sendexpr(s:job, a:message, a:options)
    endif
  catch /:E63[01]:/
    " The server has just died, which s:OnExit reports.
  endtry
endfunction

function! s:OnMessage(channel, message) abort
  if !has_key(a:message, 'method') || s:job is v:null || a:channel != job_getchannel(s:job)
    return
  endif
  let answer = {'error': {'code': -32601, 'message': 'not supported'}}
  try
    if has_key(s:handlers, a:message.method)
      let answer = {'result': call(s:handlers[a:message.method], [a:message.params])}
    endif
  finally
    if has_key(a:message, 'id')
      call s:Send(extend(answer, {'id': a:message.id}))
    endif
  endtry
endfunction

function! s:OnInitialized(channel, answer) abort
  if s:job isnot v:null && a:channel == job_getchannel(s:job)
    let s:ready = 1
    call s:Send({'method': 'initialized', 'params': {}})
    call docbook#vim#client#Flush()
  endif
endfunction

function! s:OnExit(log, job, status) abort
  if a:job is s:job
    call docbook#vim#client#Stop()
    call docbook#Recover('the server stopped; run :DocbookRestart' . (getfsize(a:log) > 0 ? '. Its log is ' . a:log : ''))
  endif
endfunction

function! s:Start(command, root, options) abort
  let log = tempname()
  let s:job = job_start(a:command, {
        \ 'in_mode': 'lsp', 'out_mode': 'lsp', 'noblock': 1, 'err_io': 'file', 'err_name': log,
        \ 'out_cb': function('s:OnMessage'), 'exit_cb': function('s:OnExit', [log]),
        \ })
  let params = {
        \ 'processId': getpid(), 'rootUri': docbook#place#PathUri(a:root),
        \ 'capabilities': s:capabilities, 'initializationOptions': a:options,
        \ }
  call s:Send({'method': 'initialize', 'params': params}, {'callback': function('s:OnInitialized')})
endfunction

function! docbook#vim#client#Stop() abort
  let [job, s:job, s:ready, s:documents] = [s:job, v:null, 0, {}]
  if job isnot v:null
    call job_stop(job)
    call docbook#vim#diagnostics#Clear()
  endif
endfunction

function! s:Close(buffer) abort
  if has_key(s:documents, a:buffer)
    let document = remove(s:documents, a:buffer)
    if document.version != -1
      call s:Send({'method': 'textDocument/didClose', 'params': {'textDocument': {'uri': document.uri}}})
    endif
  endif
endfunction

function! s:Saved(buffer) abort
  if has_key(s:documents, a:buffer)
    call docbook#vim#client#Notify('textDocument/didSave', {'textDocument': {'uri': s:documents[a:buffer].uri}})
  endif
endfunction

function! docbook#vim#client#Attach(command, root, options) abort
  if s:job is v:null
    call s:Start(a:command, a:root, a:options)
  endif
  call extend(s:documents, {bufnr(): {'uri': docbook#place#Uri(bufnr()), 'version': -1}}, 'keep')
  augroup docbook_ls_client
    autocmd! * <buffer>
    autocmd BufUnload,BufFilePre <buffer> call s:Close(str2nr(expand('<abuf>')))
    autocmd BufFilePost,BufReadPost <buffer> call docbook#Attach()
    autocmd BufWritePost <buffer> call s:Saved(str2nr(expand('<abuf>')))
    autocmd BufWinEnter <buffer> call docbook#vim#diagnostics#Show(bufnr())
    autocmd CursorMoved <buffer> call docbook#vim#diagnostics#Echo()
  augroup END
  call docbook#vim#client#Flush()
endfunction

function! docbook#vim#client#Attached() abort
  return s:ready && s:Open() && has_key(s:documents, bufnr())
endfunction

function! s:Update(buffer, document) abort
  let lines = getbufline(a:buffer, 1, '$')
  let item = {'uri': a:document.uri, 'version': getbufvar(a:buffer, 'changedtick')}
  let sent = get(a:document, 'lines', v:null)
  call extend(a:document, {'version': item.version, 'lines': lines})
  if sent is v:null
    call extend(item, {'languageId': getbufvar(a:buffer, '&filetype'), 'text': docbook#vim#change#Text(lines)})
    call s:Send({'method': 'textDocument/didOpen', 'params': {'textDocument': item}})
  else
    let changes = [docbook#vim#change#Between(sent, lines)]
    call s:Send({'method': 'textDocument/didChange', 'params': {'textDocument': item, 'contentChanges': changes}})
  endif
endfunction

function! docbook#vim#client#Flush() abort
  for [buffer, document] in s:ready ? items(s:documents) : []
    if document.version != getbufvar(str2nr(buffer), 'changedtick')
      call s:Update(str2nr(buffer), document)
    endif
  endfor
endfunction

function! docbook#vim#client#Notify(method, params) abort
  if s:ready
    call docbook#vim#client#Flush()
    call s:Send({'method': a:method, 'params': a:params})
  endif
endfunction

function! docbook#vim#client#Request(method, params) abort
  call docbook#vim#client#Flush()
  let answer = s:Open() ? ch_evalexpr(s:job, {'method': a:method, 'params': a:params}, {'timeout': 60000}) : {}
  if empty(answer)
    throw 'docbook-ls: the server did not answer'
  elseif has_key(answer, 'error')
    throw 'docbook-ls: ' . answer.error.message
  endif
  return answer.result
endfunction
