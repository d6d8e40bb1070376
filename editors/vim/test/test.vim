" The plugin against the real server, in Vim and in Neovim. Run by editors/test.
" The last test leaves a server running, for that script to see it end with the editor.

set encoding=utf-8 noswapfile nomore shortmess+=F
let &runtimepath = expand('<sfile>:p:h:h') . ',' . &runtimepath
let s:plugin = expand('<sfile>:p:h:h')
filetype plugin indent on
runtime plugin/docbook.vim
let g:docbook_ls_program = $TEST_TOOLS . '/server'
let g:docbook_ls_settings = {'scrollEditor': v:true}

function! s:Wait(Condition) abort
  let start = reltime()
  while !a:Condition()
    if reltimefloat(reltime(start)) > 60
      throw 'never true, at ' . matchstr(expand('<stack>'), '.*\zs<SNR>\d\+_Test\w*\[\d\+\]')
    endif
    sleep 10m
  endwhile
endfunction

" An editor gives these events only when it waits for a key, which a script never does.
function! s:Type(keys) abort
  call feedkeys(a:keys, 'tx')
  silent doautocmd <nomodeline> TextChanged
  silent doautocmd <nomodeline> CursorMoved
endfunction

function! s:Open(name, pattern = '\%^') abort
  execute 'silent hide edit' a:name
  call cursor(1, 1)
  call search(a:pattern, 'c')
  call s:Wait({-> docbook#Connected() && docbook#book#Ours()})
endfunction

function! s:Messages(pattern) abort
  return filter(split(execute('messages'), "\n"), {_, line -> line =~# a:pattern})
endfunction

" Returns the lines that have a diagnostic with `word`.
function! s:Errors(word) abort
  let found = has('nvim') ? luaeval('vim.diagnostic.toqflist(vim.diagnostic.get(0))') : getloclist(0)
  return map(filter(found, {_, entry -> entry.text =~# a:word}), {_, entry -> entry.lnum})
endfunction

" Returns [line, column, length] for each piece of dimmed text.
function! s:Dimmed() abort
  if has('nvim')
    let marks = nvim_buf_get_extmarks(0, nvim_create_namespace('docbook-ls.inactive'), 0, -1, {'details': 1})
    return map(marks, {_, mark -> [mark[1] + 1, mark[2] + 1, mark[3].end_col - mark[2]]})
  endif
  return map(prop_list(1, {'end_lnum': -1, 'types': ['DocbookInactive']}), {_, prop -> [prop.lnum, prop.col, prop.length]})
endfunction

function! s:Popups() abort
  let windows = has('nvim') ? filter(nvim_list_wins(), {_, id -> !empty(nvim_win_get_config(id).relative)}) : popup_list()
  return join(map(windows, {_, id -> join(getbufline(winbufnr(id), 1, '$'))}))
endfunction

function! s:Pick(action) abort
  if has('nvim')
    execute printf('lua vim.ui.select = function(items, _, choose) choose(items[%d]) end', a:action + 1)
  endif
  call s:Type(":DocbookCodeAction\<CR>" . (has('nvim') ? '' : (a:action + 1) . "\<CR>"))
endfunction

function! s:TestMissingServer() abort
  let [program, g:docbook_ls_program] = [g:docbook_ls_program, 'no-such-docbook-ls']
  silent edit book.xml | edit intro.xml
  call s:Wait({-> len(s:Messages('g:docbook_ls_program'))})
  call assert_equal(1, len(s:Messages('g:docbook_ls_program')))
  let g:docbook_ls_program = program
  DocbookRestart
  call s:Open('intro.xml')
endfunction

function! s:TestStatus() abort
  call s:Open('intro.xml')
  call assert_equal('book.xml, DocBook XML 4.5', docbook#book#Statusline())
  call assert_match('Main file: book.xml', execute('DocbookStatus'))
  call assert_equal(['book.xml'], getcompletion('DocbookMainFile ', 'cmdline'))
  call assert_equal('', execute('DocbookMainFile book.xml'))
  call assert_match('docbook-ls: ', execute('DocbookMainFile notes.sgml'))
  DocbookMainFile
  silent file alone.xml
  call s:Wait({-> execute('DocbookStatus') =~# 'Main file: none'})
endfunction

function! s:TestDiagnostics() abort
  for [name, line] in [['intro.xml', 3], ['notes.sgml', 4]]
    call s:Open(name, '\.</para>')
    call s:Type("a&bogus;\<Esc>")
    call s:Wait({-> s:Errors('bogus') == [line]})
    if !has('nvim')
      call assert_equal([line], map(sign_getplaced(bufnr(), {'group': '*'})[0].signs, {_, sign -> sign.lnum}))
    endif
    DocbookDiagnostics
    call assert_match('bogus', string(getqflist()))
    cclose
    call s:Type('u')
    call s:Wait({-> empty(s:Errors('bogus'))})
  endfor
endfunction

function! s:TestCompletion() abort
  call s:Open('intro.xml', ' is in')
  call s:Type("i<emphasi\<C-X>\<C-O>&produ\<C-X>\<C-O>\<Esc>")
  call assert_match('🍵<emphasis>&product;</emphasis> is', getline('.'))
  " The list of ids opens by itself, and CTRL-Y takes the first.
  call s:Type("a<xre\<C-X>\<C-O>\<C-Y>\<Esc>")
  call assert_match('&product;<xref linkend="[a-z-]\+"/></emphasis> is', getline('.'))
  call s:Open('brewing.xml', ' needs')
  " From a menu, a name stays a name until it is accepted.
  call s:Type("i<litera\<C-X>\<C-O> role=''\<Esc>")
  call assert_match("<literal role='' needs", getline('.'))
  call s:Type("uO<para><litera\<C-X>\<C-O>>a\<Esc>")
  call assert_match('<para><literal>a</literal></para>', getline('.'))
  call s:Type("i<xref linkend='brew-t\<C-X>\<C-O>/>\<Esc>")
  call assert_match("<xref linkend='brew-tea'/>", getline('.'))
endfunction

function! s:TestRequiredChildren() abort
  call s:Open('intro.xml', 'Fill')
  call s:Type("o<itemizedlis\<C-X>\<C-O>green\<Esc>")
  call assert_match('^<itemizedlist> *<listitem> *<para>green</para> *</listitem> *</itemizedlist> *<para>Thé',
        \ trim(join(getline(4, '$'))))
endfunction

function! s:TestXmlCalledSgml() abort
  call s:Open('modern.sgml')
  call assert_equal(['docbk', 'xml'], [&filetype, b:docbk_type])
  call s:Open('notes.sgml')
  call assert_equal('sgml', b:docbk_type)
endfunction

function! s:TestPaste() abort
  call s:Open('intro.xml', 'Fill')
  call setreg('"', 'https://example.org/')
  call s:Type('vep')
  call assert_match('<para><ulink url="https://example.org/">Fill</ulink> the', getline(3))
  call s:Type('0f"lvi"p')
  call assert_match('<para><ulink url="https://example.org/">Fill</ulink> the', getline(3))

  call search('\.</para>')
  call writefile(['<svg/>'], $HOME . '/tea pot.svg')
  DocbookInsert ~/tea\ pot.svg
  call assert_equal('    <title>Tea pot</title>', getline('.'))
  call assert_notequal(0, search('<imagedata fileref="images/tea-pot.svg"/>'))
  call assert_equal(['<svg/>'], readfile('images/tea-pot.svg'))

  call s:Open('book.xml', '&latin\zs;')
  DocbookInsert serving.xml
  call assert_equal('  &serving;', getline('.'))
  call assert_equal('<!ENTITY serving SYSTEM "serving.xml">', getline(8))
endfunction

function! s:TestPasteAsDocBook() abort
  call s:Open('intro.xml', '\.</para>')
  call setreg('a', "- *green*\n- black\n")
  DocbookPaste a
  call assert_match('^  <itemizedlist', getline(4))
  call assert_notequal(0, search('<emphasis>green</emphasis>'))
endfunction

function! s:TestTable() abort
  call s:Open('intro.xml', '\.</para>')
  DocbookTable 1 4
  call s:Wait({-> search('cols="4"')})
endfunction

function! s:TestTranslation() abort
  silent edit program.po
  let program = bufnr()
  call s:Open('fr.po', 'Présentation')
  call s:Type("i<bogus/\<Esc>a>\<Esc>")
  call s:Wait({-> s:Errors('bogus') == [3]})
  call assert_equal('docbook#complete#Omni', &omnifunc)
  call assert_notequal('docbook#complete#Omni', getbufvar(program, '&omnifunc'))
endfunction

function! s:TestExport() abort
  call s:Open('intro.xml')
  DocbookExport html ~/the\ book.html
  call s:Wait({-> len(s:Messages('^Exported'))})
  call assert_match('needs patience', join(readfile($HOME . '/the book.html')))
  call assert_match('add ! to replace', execute('DocbookExport html brewing.xml'))
  DocbookExport! html brewing.xml
  call s:Wait({-> len(s:Messages('brewing.xml was not exported: .'))})
endfunction

function! s:TestClosingTags() abort
  call s:Open('intro.xml', ' first')
  call s:Type("i<quote>a/b\<Esc>")
  call assert_match('<quote>a/b</quote> first', getline('.'))
  call s:Type("ldf>i</\<Esc>")
  call assert_match('<quote>a/b</quote> first', getline('.'))
endfunction

function! s:TestNavigation() abort
  call s:Open('intro.xml', 'brew-tea')
  call s:Type('K')
  call s:Wait({-> s:Popups() =~# 'Brewing'})
  call s:Type('gd')
  call s:Wait({-> expand('%:t') ==# 'brewing.xml'})
  call assert_equal([2, 14], [line('.'), col('.')])
  call s:Wait({-> docbook#Connected()})
  DocbookReferences
  call s:Wait({-> &buftype ==# 'quickfix'})
  call assert_equal(['brewing.xml', 'intro.xml', 'latin.xml'],
        \ sort(map(getqflist(), {_, entry -> fnamemodify(bufname(entry.bufnr), ':t')})))
  cclose
  DocbookOutline
  call s:Wait({-> &buftype ==# 'quickfix'})
  call assert_match('2.* Brewing', getline(1))
endfunction

function! s:TestCodeAction() abort
  call s:Open('intro.xml', 'brew-tea')
  call s:Type('x')
  call s:Wait({-> s:Errors('rew-tea') == [4]})
  call s:Pick(0)
  call s:Wait({-> getline(4) =~# '🍵 is in <xref linkend="brew-tea"/>'})
endfunction

function! s:TestExtraction() abort
  call s:Open('book.xml', '&latin;')
  call append('.', ['<chapter id="care">', '<title>Care</title>', '<para>Dry it.</para>', '</chapter>'])
  normal! j0l
  let request = {'textDocument': docbook#place#Here().textDocument, 'range': docbook#place#Range(0, 0, 0), 'context': {'diagnostics': []}}
  call s:Pick(match(map(docbook#Request('textDocument/codeAction', request), {_, action -> action.kind}), 'extract'))
  call s:Wait({-> search('^&care;$', 'n')})
  call s:Open('care.xml')
  call assert_match('Dry it', join(getline(1, '$')))
  call delete('care.xml')
endfunction

function! s:TestWrapAndChange() abort
  call s:Open('intro.xml', 'Thé')
  call s:Type("v4l:DocbookWrap emphasis\<CR>")
  call s:Wait({-> getline(4) =~# '<emphasis>Thé 🍵</emphasis> is'})
  call cursor(4, 20)
  call s:Type(":DocbookChangeElement\<CR>litera\<Tab>\<CR>")
  call s:Wait({-> getline(4) =~# '<literal>Thé 🍵</literal> is'})
endfunction

function! s:TestFormatting() abort
  call s:Open('brewing.xml')
  let tidy = getline(1, '$')
  silent 2,$join!
  call setline(2, substitute(getline(2), ' needs', "   needs", ''))
  DocbookFormat
  call assert_equal(tidy, getline(1, '$'))
  3,4left
  4DocbookFormat
  call assert_equal([trim(tidy[2]), tidy[3]], getline(3, 4))
endfunction

function! s:Logged() abort
  DocbookLog
  let text = join(getline(1, '$'), "\n")
  close
  return text
endfunction

function! s:TestProfile() abort
  call s:Open('intro.xml')
  call s:Wait({-> s:Logged() =~# 'Main file\n  book.xml: '})
  call assert_match('Main file\n  book.xml: ', execute('DocbookExplain'))
  call assert_equal(['linux'], getcompletion('DocbookProfile l', 'cmdline'))
  DocbookProfile linux
  call s:Wait({-> s:Dimmed() == [[5, 3, len(trim(getline(5)))]]})
  call s:Wait({-> docbook#book#Statusline() =~# 'linux$'})
  DocbookProfile!
  call s:Wait({-> empty(s:Dimmed())})
endfunction

function! s:OpenPreview(name) abort
  let s:page = $HOME . '/' . a:name
  let g:docbook_ls_browser = ['python3', $TEST_TOOLS . '/page.py', 'follow', s:page]
  DocbookPreview
endfunction

function! s:Shows(text, suffix = '') abort
  return filereadable(s:page . a:suffix) && stridx(join(readfile(s:page . a:suffix)), a:text) >= 0
endfunction

function! s:InPage(action, word) abort
  let url = matchstr(s:Messages('^Preview: ')[-1], 'http.*')
  call call(has('nvim') ? 'jobstart' : 'job_start', [['python3', $TEST_TOOLS . '/page.py', a:action, a:word, url]])
endfunction

function! s:TestScrolling() abort
  call s:Open('intro.xml')
  call append(3, map(range(200), {number -> printf('<para>Cup %d.</para>', number)}))
  call s:OpenPreview('scrolled')
  call s:Type('54Gzt')
  call s:Wait({-> s:Shows('Cup 50.', '.cursor')})
  call s:InPage('scroll', 'Cup 120.')
  call s:Wait({-> line('w0') == 124})
endfunction

function! s:TestPreview() abort
  call s:Open('intro.xml', '\.</para>')
  call s:OpenPreview('page')
  call s:Wait({-> s:Shows('Fill the Kettle first.')})
  call s:Type("aThen\<Esc>")
  call s:Wait({-> s:Shows('first.Then')})
  call s:Type("await\<Esc>")
  call s:Wait({-> s:Shows('first.Thenwait')})
  call s:Open('brewing.xml')
  call s:Type('4G0fn')
  call s:Wait({-> s:Shows('patience', '.cursor')})
  enew
  call s:InPage('click', 'patience')
  call s:Wait({-> expand('%:t') ==# 'brewing.xml'})
  call assert_match('^patience', strpart(getline('.'), col('.') - 1))
endfunction

function! s:TestRenameInAMisreadFile() abort
  let latin = readfile('latin.xml', 'b')
  call writefile(['<?xml version="1.0" encoding="EUC-JP"?>',
        \ "<chapter><title>\xa4\xaa\xc3\xe3</title><para><xref linkend='brew-tea'/></para></chapter>"], 'latin.xml')
  try
    call s:Open('intro.xml', 'brew-tea')
    DocbookRestart
    call s:Open('intro.xml', 'brew-tea')
    DocbookRename steep
    call s:Wait({-> len(s:Messages('nothing was renamed: latin.xml'))})
    call assert_equal([], getbufinfo({'bufmodified': 1}))
  finally
    call writefile(latin, 'latin.xml', 'b')
  endtry
endfunction

" editors/test compares the bytes of the saved files.
function! s:TestRename() abort
  DocbookRestart
  call s:Open('intro.xml', 'brew-tea')
  call assert_false(bufloaded('latin.xml') || bufloaded('brewing.xml'))
  if has('nvim')
    lua vim.ui.input = function(options, accept) accept((options.default:gsub('^brew%-tea$', 'steep'))) end
    DocbookRename
  else
    " The old name is offered, so this leaves `steep`.
    call s:Type(":DocbookRename\<CR>\<BS>ep\<Home>" . repeat("\<Del>", len('brew-')) . "s\<CR>")
  endif
  call s:Wait({-> len(getbufinfo({'bufmodified': 1})) == 3})
  call assert_match('🍵 is in <xref linkend="steep"/>', getline(4))
  silent wall
endfunction

function! s:Crash() abort
  let pids = readfile($TEST_PIDS)
  call system('kill -KILL ' . pids[-1])
  call s:Wait({-> readfile($TEST_PIDS) != pids || !docbook#Connected()})
endfunction

function! s:TestCrash() abort
  call s:Open('intro.xml', '\.</para>')
  call s:OpenPreview('revived')
  for life in range(1, 3)
    call s:Crash()
    call s:Wait({-> docbook#Connected() && docbook#book#Ours()})
    call s:Type('a Life ' . life . "\<Esc>")
    call s:Wait({-> s:Shows('Life ' . life)})
  endfor
  messages clear
  call s:Crash()
  call s:Wait({-> !docbook#book#Ours() && len(s:Messages('DocbookRestart'))})
  call s:Type("a&revived;\<Esc>")
  silent split book.xml | close
  call assert_equal(1, len(s:Messages('DocbookRestart')))
  DocbookRestart
  call s:Wait({-> s:Errors('revived') == [3]})
endfunction

function! s:TestChanges() abort
  let seed = srand(1)
  for _ in range(300)
    let [old, new] = map([0, 1], {-> map(range(1 + rand(seed) % 6), {-> ['a', 'A', ''][rand(seed) % 3]})})
    let change = docbook#vim#change#Between(old, new)
    let lines = slice(old, 0, change.range.start.line) + split(change.text, "\n", 1)[: -2] + old[change.range.end.line :]
    call assert_equal(new, lines)
  endfor
endfunction

function! s:TestHelp() abort
  call mkdir($HOME . '/doc')
  call writefile(readfile(s:plugin . '/doc/docbook-ls.txt'), $HOME . '/doc/docbook-ls.txt')
  helptags $HOME/doc
  let tags = map(readfile($HOME . '/doc/tags'), {_, line -> split(line)[0]})
  call assert_equal([], filter(getcompletion('Docbook', 'command'), {_, name -> index(tags, ':' . name) < 0}))
endfunction

let s:report = []
for s:name in ['MissingServer', 'Status', 'Diagnostics', 'Completion', 'ClosingTags', 'Navigation', 'CodeAction',
      \ 'RequiredChildren', 'XmlCalledSgml', 'Paste', 'PasteAsDocBook', 'Table', 'Translation', 'Export',
      \ 'Extraction', 'WrapAndChange', 'Formatting', 'Profile', 'Preview', 'Scrolling',
      \ 'RenameInAMisreadFile', 'Rename', 'Changes', 'Help', 'Crash']
  let [v:errors, v:errmsg] = [[], '']
  try
    call s:Test{s:name}()
  catch
    call add(v:errors, v:exception . ' in ' . v:throwpoint)
  endtry
  call assert_equal('', v:errmsg)
  let s:report += empty(v:errors) ? ['   passed ' . s:name]
        \ : ['   FAILED ' . s:name] + v:errors + getline(1, '$') + s:Messages('.')[-5 :]
  silent! %bwipeout!
endfor
call writefile([''] + s:report, '/dev/stdout', 'a')
execute match(s:report, '^   FAILED') < 0 ? 'qall!' : 'cquit'
