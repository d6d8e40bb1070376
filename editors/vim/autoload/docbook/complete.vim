" Omni completion.

let s:items = []

" Vim inserts a match as it is chosen and leaves the cursor behind it, so an element gets
" only its name: typing its `>` adds the end tag.
function! s:Word(item) abort
  let [label, text] = [a:item.label, a:item.textEdit.newText]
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
        \ }
endfunction

function! s:Order(one, other) abort
  let [one, other] = map([a:one, a:other], {_, item -> get(item, 'sortText', item.label)})
  return one <# other ? -1 : one ># other
endfunction

function! docbook#complete#Omni(find_start, typed) abort
  if a:find_start
    let answer = docbook#Run('docbook#Request', 'textDocument/completion', docbook#place#Here())
    let s:items = type(answer) == v:t_dict ? answer.items : type(answer) == v:t_list ? answer : []
    return empty(s:items) ? -3 : docbook#place#Bytes(getline('.'), s:items[0].textEdit.range.start)
  endif
  let items = filter(copy(s:items), {_, item -> stridx(tolower(get(item, 'filterText', item.label)), tolower(a:typed)) == 0})
  return map(sort(items, function('s:Order')), {_, item -> s:Match(item)})
endfunction
