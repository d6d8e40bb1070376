" Edits of tags that standard LSP has no message for.

" Returns the keys that complete the tag whose `>` or `</` was just typed.
function! docbook#tags#Close() abort
  if strpart(getline('.'), 0, col('.') - 1) !~# '\%(>\|</\)$' || !docbook#book#Ours() || !docbook#Connected()
    return ''
  endif
  let end = docbook#Run('docbook#Request', 'docbook/closeTag', docbook#place#Here())
  if type(end) != v:t_dict
    return ''
  endif
  " CTRL-G U keeps the insertion whole, for undo and for the . command.
  return end.text . (end.keepCursor ? repeat("\<C-G>U\<Left>", strchars(end.text, 1)) : '')
endfunction

function! docbook#tags#Edit(command, element, ...) abort
  let argument = {'range': call('docbook#place#Range', a:000)}
  let element = a:element
  if empty(element)
    let s:names = docbook#Execute(a:command, argument)
    if empty(s:names)
      throw 'docbook-ls: the schema allows no element here'
    endif
    let element = input('Element (Tab completes): ', '', 'customlist,docbook#tags#Names')
  endif
  if !empty(element)
    " Neovim is sent the edit as a request, and has applied it by now.
    call docbook#edit#Apply(docbook#Execute(a:command, extend(argument, {'element': element})))
  endif
endfunction

function! docbook#tags#Names(typed, ...) abort
  return filter(copy(s:names), {_, name -> stridx(tolower(name), tolower(a:typed)) == 0})
endfunction

function! docbook#tags#Table(rows = 2, columns = 3) abort
  let size = {'rows': str2nr(a:rows), 'columns': str2nr(a:columns)}
  call docbook#edit#Apply(docbook#Execute('docbook.insertTable', extend(size, {'position': docbook#place#Here().position})))
endfunction
