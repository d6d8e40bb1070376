" The standard LSP features in Vim.

" Returns a result that is not empty, or else tells the user that there is no `what`.
function! s:Need(what, method, params) abort
  let result = docbook#Request('textDocument/' . a:method, a:params)
  if empty(result)
    throw 'docbook-ls: no ' . a:what . ' here'
  endif
  return result
endfunction

function! s:Entry(location, text = '') abort
  let buffer = docbook#place#Load(a:location.uri)
  let [line, column] = docbook#place#Point(buffer, a:location.range.start)
  let text = empty(a:text) ? trim(docbook#place#Line(buffer, a:location.range.start)) : a:text
  return {'bufnr': buffer, 'lnum': line, 'col': column, 'text': text}
endfunction

function! s:List(title, entries) abort
  call setqflist([], ' ', {'title': a:title, 'items': a:entries})
  botright copen
endfunction

function! docbook#vim#features#Definition() abort
  let found = s:Need('definition', 'definition', docbook#place#Here())
  let location = type(found) == v:t_list ? found[0] : found
  call docbook#place#Jump(location.uri, location.range.start)
endfunction

function! docbook#vim#features#References() abort
  let found = s:Need('references', 'references', extend(docbook#place#Here(), {'context': {'includeDeclaration': v:true}}))
  call s:List('References', map(found, {_, location -> s:Entry(location)}))
endfunction

function! docbook#vim#features#Outline() abort
  let found = s:Need('titles', 'documentSymbol', docbook#place#Document())
  call s:List('Outline', map(found, {_, symbol -> s:Entry(symbol.location, symbol.name)}))
endfunction

function! docbook#vim#features#Diagnostics() abort
  let entries = docbook#vim#diagnostics#All()
  if empty(entries)
    echo 'No errors or warnings'
  else
    call s:List('Diagnostics', entries)
  endif
endfunction

function! docbook#vim#features#Hover() abort
  let text = s:Need('description', 'hover', docbook#place#Here()).contents.value
  call setwinvar(popup_atcursor(split(text, "\n"), {'maxwidth': 78, 'padding': [0, 1, 0, 1]}), '&linebreak', 1)
endfunction

function! docbook#vim#features#Rename(name) abort
  let here = docbook#place#Here()
  let old = s:Need('id or entity', 'prepareRename', here)
  let old = get(old, 'placeholder', docbook#edit#TextOf(bufnr(), get(old, 'range', old)))
  let name = empty(a:name) ? input('New name: ', old) : a:name
  if !empty(name)
    let edit = s:Need('change', 'rename', extend(here, {'newName': name}))
    call docbook#edit#CheckRename(edit)
    call docbook#edit#Apply(edit)
    redraw
    echo len(edit.changes) == 1 ? 'Renamed' : printf('Renamed in %d files; :wall saves them', len(edit.changes))
  endif
endfunction

function! docbook#vim#features#CodeAction(...) abort
  let range = call('docbook#place#Range', a:000)
  let found = filter(copy(docbook#vim#diagnostics#Of(bufnr())),
        \ {_, found -> found.range.start.line <= range.end.line && range.start.line <= found.range.end.line})
  let actions = s:Need('action', 'codeAction', extend(docbook#place#Document(), {'range': range, 'context': {'diagnostics': found}}))
  let choice = docbook#Choose('Action:', map(copy(actions), {_, action -> action.title}))
  if choice < 0
    return
  endif
  let action = actions[choice]
  call docbook#edit#Apply(get(action, 'edit', v:null))
  if has_key(action, 'command')
    let params = {'command': action.command.command, 'arguments': get(action.command, 'arguments', [])}
    call docbook#edit#Apply(docbook#Request('workspace/executeCommand', params))
  endif
endfunction

function! docbook#vim#features#Format(given, ...) abort
  let params = extend(docbook#place#Document(), {'options': {'tabSize': shiftwidth(), 'insertSpaces': &expandtab ? v:true : v:false}})
  if a:given
    let params.range = call('docbook#place#Range', [a:given] + a:000)
  endif
  let edits = docbook#Request(a:given ? 'textDocument/rangeFormatting' : 'textDocument/formatting', params)
  if !empty(edits)
    call docbook#edit#Apply({'changes': {params.textDocument.uri: edits}})
  endif
endfunction
