" Omni completion. Vim inserts a match as it is chosen, and the writer may type on, so a match is
" only a name. Once that is accepted it becomes the whole snippet, with its required children.

let s:items = []
let s:snippet_format = 2
" What an 'omnifunc' returns to leave completion in silence.
let s:cancel = -3
let s:stop = '\$\d\+\|\${\d\+\%(:\%(\\.\|[^}\\]\)*\)\?}'

function! s:Plain(snippet) abort
  let Text = {token -> token[0] ==# '\' ? token[1:] : s:Plain(matchstr(token, ':\zs.*\ze}'))}
  return substitute(a:snippet, '\\.\|' . s:stop, {found -> Text(found[0])}, 'g')
endfunction

" Returns an item's text up to the end of its first stop, and the rest.
function! s:Halves(item) abort
  let text = a:item.textEdit.newText
  if get(a:item, 'insertTextFormat', 1) != s:snippet_format
    return [text, '']
  endif
  let text = substitute(text, '\n', '&' . matchstr(getline('.'), '^\s*'), 'g')
  let [first, last] = map(['\%(\${1[:}]\|\$1\d\@!\)', '\$0'],
        \ {_, stop -> matchend(text, '^\%(\\.\|\_[^\\]\)\{-}' . stop . '\@=\%(' . s:stop . '\)')})
  let end = first >= 0 ? first : last >= 0 ? last : len(text)
  return [s:Plain(strpart(text, 0, end)), s:Plain(strpart(text, end))]
endfunction

function! s:Word(item) abort
  let [label, text] = [a:item.label, join(s:Halves(a:item), '')]
  if stridx(tolower(text), tolower(label)) != 0
    return substitute(text, '\_s*\n\s*', ' ', 'g')
  endif
  return strpart(text, 0, len(label)) . matchstr(text, '^\%([;>/]$\|=["'']\)', len(label))
endfunction

function! s:Match(item) abort
  let about = get(a:item, 'documentation', '')
  return {
        \ 'word': s:Word(a:item),
        \ 'abbr': a:item.label,
        \ 'menu': strcharpart(get(a:item, 'detail', ''), 0, 60),
        \ 'info': type(about) == v:t_dict ? about.value : about,
        \ 'icase': 1,
        \ 'user_data': {'docbook_ls': a:item},
        \ }
endfunction

function! s:Order(one, other) abort
  let [one, other] = map([a:one, a:other], {_, item -> get(item, 'sortText', item.label)})
  return one <# other ? -1 : one ># other
endfunction

" An id is also found by the words of its title.
function! s:IsWanted(item, typed) abort
  let words = [a:item.label] + split(get(a:item, 'filterText', ''))
  return !empty(filter(words, {_, word -> stridx(tolower(word), tolower(a:typed)) == 0}))
endfunction

function! s:Accept(item) abort
  let s:accepted = {'item': a:item, 'line': line('.'), 'text': getline('.'), 'end': col('.') - 1}
  " The key that ends the completion has yet to take effect.
  call feedkeys("\<Cmd>call docbook#complete#Expand()\<CR>", 'in')
endfunction

" Asks the server, and returns the column at which its matches start.
function! s:Start() abort
  let s:asked_at = docbook#place#Here().position
  let answer = docbook#Run('docbook#Request', 'textDocument/completion', docbook#place#Here())
  let s:items = type(answer) == v:t_dict ? answer.items : type(answer) == v:t_list ? answer : []
  if empty(s:items)
    return s:cancel
  endif
  let start = docbook#place#Bytes(getline('.'), s:items[0].textEdit.range.start)
  let typed = strpart(getline('.'), start, col('.') - 1 - start)
  call filter(s:items, {_, item -> s:IsWanted(item, typed)})
  if len(s:items) == 1 && &completeopt !~# 'menuone\|noinsert\|noselect'
    " No menu would show, so there is nothing to choose.
    call s:Accept(s:items[0])
    return s:cancel
  endif
  return start
endfunction

function! docbook#complete#Omni(find_start, typed) abort
  return a:find_start ? s:Start() : map(sort(s:items, function('s:Order')), {_, item -> s:Match(item)})
endfunction

function! docbook#complete#OnDone() abort
  let data = get(v:completed_item, 'user_data', '')
  if type(data) == v:t_dict && has_key(data, 'docbook_ls')
    call s:Accept(data.docbook_ls)
  endif
endfunction

" Puts the whole of the accepted item in place of its name, unless the writer has typed on. A `>`
" after the name accepts it too.
function! docbook#complete#Expand() abort
  let [item, text, end] = [s:accepted.item, s:accepted.text, s:accepted.end]
  let [before, after] = s:Halves(item)
  let is_closed = getline('.') ==# strpart(text, 0, end) . '>' . strpart(text, end) && before . after =~# '>'
  if line('.') != s:accepted.line || !(getline('.') ==# text || is_closed)
    return
  endif
  let range = deepcopy(item.textEdit.range)
  let range.end.character += strchars(strpart(text, 0, end)) + is_closed - s:asked_at.character
  if before . after !=# docbook#edit#TextOf(bufnr(), range)
    call docbook#edit#Insert(range, before, after)
  endif
  if mode() ==# 'i' && get(get(item, 'command', {}), 'command', '') ==# 'editor.action.triggerSuggest'
    call feedkeys("\<C-X>\<C-O>", 'in')
  endif
endfunction
