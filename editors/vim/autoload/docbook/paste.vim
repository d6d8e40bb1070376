" Images, files, addresses, HTML and Markdown become markup. The server decides the text, and where
" an image belongs.

let s:url = '^\_s*\%(\a\+://\|mailto:\)\S\+\_s*$'

" Without a range, the place is after the cursor's character, as for `p`.
function! s:Range(given, first, last) abort
  if a:given
    return docbook#place#Range(a:given, a:first, a:last)
  endif
  let after = docbook#place#Position(line('.'), col('.') + len(matchstr(getline('.'), '.', col('.') - 1)))
  return {'start': after, 'end': after}
endfunction

" `image` is the file that is copied, if the server names a place for it.
function! s:Paste(range, content, image = '') abort
  if !&modifiable
    throw 'docbook-ls: this buffer is not modifiable'
  endif
  let params = extend(docbook#place#Document(), {'range': a:range, 'content': a:content})
  let pasted = docbook#Request('docbook/paste', params)
  if get(pasted, 'saveAs', v:null) isnot v:null
    let target = docbook#place#Path(pasted.saveAs)
    call mkdir(fnamemodify(target, ':h'), 'p')
    call writefile(readfile(a:image, 'B'), target)
  endif
  let changes = {}
  for edit in pasted.otherEdits
    let changes[edit.uri] = get(changes, edit.uri, []) + [edit]
  endfor
  call docbook#edit#Insert(pasted.range, pasted.before . pasted.placeholder, pasted.after)
  " A declaration comes before the content, so its place still holds.
  call docbook#edit#Apply({'changes': changes})
endfunction

" Returns the shell command that prints the clipboard's data of a type, or '' if it has none.
function! s:Clipboard(type) abort
  if !empty($WAYLAND_DISPLAY) && executable('wl-paste')
    let [list, read] = ['wl-paste --list-types', 'wl-paste --no-newline --type ']
  elseif !empty($DISPLAY) && executable('xclip')
    let [list, read] = ['xclip -selection clipboard -o -t TARGETS', 'xclip -selection clipboard -o -t ']
  else
    return ''
  endif
  return index(systemlist(list), a:type) < 0 ? '' : read . a:type
endfunction

function! s:PasteImage(range, command) abort
  let file = tempname()
  try
    call system(printf('(%s > %s)', a:command, shellescape(file)))
    if v:shell_error
      throw 'docbook-ls: the image on the clipboard cannot be read'
    endif
    call s:Paste(a:range, {'image': 'image.png'}, file)
  finally
    call delete(file)
  endtry
endfunction

" With no register, the system's clipboard is used if it can be reached, and else the last yank.
function! docbook#paste#Register(register, given, ...) abort
  let range = call('s:Range', [a:given] + a:000)
  let [image, html, plain] = map(['image/png', 'text/html', 'UTF8_STRING'],
        \ {_, type -> empty(a:register) ? s:Clipboard(type) : ''})
  let text = !empty(plain) ? system(plain) : getreg(!empty(a:register) ? a:register : has('clipboard') ? '+' : '"')
  if !empty(image) && empty(plain)
    call s:PasteImage(range, image)
  elseif a:given && text =~# s:url
    call s:Paste(range, {'url': text})
  elseif !empty(html)
    call s:Paste(range, {'html': system(html)})
  else
    call s:Paste(range, {'text': text})
  endif
endfunction

function! docbook#paste#File(file) abort
  let path = fnamemodify(a:file, ':p')
  if !filereadable(path)
    throw 'docbook-ls: ' . a:file . ' cannot be read'
  endif
  call s:Paste(s:Range(0, 0, 0), {'file': docbook#place#PathUri(path)}, path)
endfunction

" Visual `p`: an address makes a link of the selection, if a link can be there.
function! docbook#paste#OverSelection() abort
  let [register, keys] = [v:register, printf('"%s%dp', v:register, v:count1)]
  if mode() ==# 'v' && getreg(register) =~# s:url && docbook#Connected() && docbook#book#Ours()
    execute "normal! \<Esc>"
    try
      return s:Paste(s:Range(1, line("'<"), line("'>")), {'url': getreg(register)})
    catch /^docbook-ls: /
      let keys = 'gv' . keys
    endtry
  endif
  call feedkeys(keys, 'in')
endfunction
