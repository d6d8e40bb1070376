" Publishes the book: the server gives the command line, and a job runs it.

" The book has errors, but was written.
let s:written_with_errors = 1

function! s:Plan() abort
  return docbook#Request('docbook/export', docbook#place#Document())
endfunction

function! docbook#export#Complete(typed, line, ...) abort
  if a:line =~# 'DocbookExport!\?\s\+\S\+\s'
    return map(getcompletion(a:typed, 'file'), {_, file -> fnameescape(file)})
  endif
  let formats = docbook#Connected() && docbook#book#Ours() ? s:Plan().formats : []
  return filter(map(formats, {_, format -> format.name}), {_, name -> stridx(name, a:typed) == 0})
endfunction

function! s:OnLines(run, lines) abort
  for line in filter(copy(a:lines), {_, line -> !empty(line)})
    call add(a:run.lines, line)
    call docbook#log#OnMessage({'message': line})
    echo strcharpart(line, 0, v:echospace)
  endfor
endfunction

function! s:OnEnd(run, status) abort
  let name = fnamemodify(a:run.output, ':~:.')
  redraw
  if a:status == 0 && match(a:run.lines, 'warning') < 0
    echomsg 'Exported ' . name
  elseif a:status == 0 || a:status == s:written_with_errors
    call docbook#Warn(printf('exported %s; %s (see :DocbookLog)', name, get(a:run.lines, -1, '')))
  else
    call docbook#Warn(printf('%s was not exported: %s', name, join(a:run.lines)))
  endif
endfunction

" Vim may tell of a job's end before its last output.
function! s:OnClose(run, channel) abort
  let job = ch_getjob(a:channel)
  while job_status(job) ==# 'run'
    sleep 10m
  endwhile
  call s:OnEnd(a:run, job_info(job).exitval)
endfunction

function! s:Start(command, folder, run) abort
  if has('nvim')
    call jobstart(a:command, {
          \ 'cwd': a:folder, 'stdin': 'null',
          \ 'on_stderr': {_, lines -> s:OnLines(a:run, lines)},
          \ 'on_exit': {_, status -> s:OnEnd(a:run, status)},
          \ })
  else
    let a:run.job = job_start(a:command, {
          \ 'cwd': a:folder, 'in_io': 'null', 'out_io': 'null',
          \ 'err_cb': {_, line -> s:OnLines(a:run, [line])},
          \ 'close_cb': function('s:OnClose', [a:run]),
          \ })
  endif
endfunction

function! s:Format(formats, name) abort
  if empty(a:name)
    let labels = map(copy(a:formats), {_, format -> format.name . ': ' . format.description})
    let choice = docbook#Choose('Export as:', labels)
    return choice < 0 ? {} : a:formats[choice]
  endif
  let names = map(copy(a:formats), {_, format -> format.name})
  if index(names, a:name) < 0
    throw 'docbook-ls: this book can be exported as ' . join(names, ', ')
  endif
  return a:formats[index(names, a:name)]
endfunction

function! docbook#export#Run(replaces, name = '', output = '') abort
  let plan = s:Plan()
  let format = s:Format(plan.formats, a:name)
  if empty(format)
    return
  endif
  let output = empty(a:output) ? format.output : fnamemodify(a:output, ':p')
  let unsaved = filter(getbufinfo({'bufmodified': 1}), {_, info -> has_key(info.variables, 'docbook_ls_status')})
  if !empty(unsaved)
    throw printf('docbook-ls: %s is not saved; run :wall first', bufname(unsaved[0].bufnr))
  elseif filereadable(output) && !a:replaces
    throw printf('docbook-ls: %s exists; add ! to replace it', fnamemodify(output, ':~:.'))
  endif
  redraw
  echo 'Exporting ' . fnamemodify(output, ':~:.') . '...'
  let command = [docbook#Program()] + plan.arguments + ['--format', format.name, '--output', output]
  call s:Start(command, plan.folder, {'output': output, 'lines': []})
endfunction
