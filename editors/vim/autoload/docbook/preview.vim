" Opens the preview, and follows a double click in it.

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

function! docbook#preview#Open() abort
  call s:Browse(docbook#Execute('docbook.preview', {'position': docbook#place#Here().position}))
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
