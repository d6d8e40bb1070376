" A client for the docbook-ls language server; see :help docbook-ls.

if exists('g:loaded_docbook_ls') || !(has('nvim-0.11') || v:version >= 900 && has('channel'))
  finish
endif
let g:loaded_docbook_ls = 1

function! s:Attach() abort
  if index(['docbk', 'dtd', 'po', 'sgml', 'sgmllnx', 'xml'], &filetype) >= 0
    call docbook#Attach()
  endif
endfunction

augroup docbook_ls
  autocmd!
  autocmd FileType * call s:Attach()
  autocmd User DocbookAttach call s:Attach()
augroup END

highlight default link DocbookInactive Comment

command! -bar DocbookRestart call docbook#Restart()
command! -bar DocbookPreview call docbook#Run('docbook#preview#Open')
command! -bar DocbookStatus call docbook#Run('docbook#book#Describe')
command! -bar DocbookExplain call docbook#Run('docbook#book#Explain')
command! -bar DocbookLog call docbook#log#Show()
command! -bar -bang -nargs=? -complete=customlist,docbook#book#Profiles DocbookProfile
      \ call docbook#Run('docbook#book#SetProfile', <q-args>, <bang>0)
command! -bar -nargs=? -complete=customlist,docbook#book#MainFiles DocbookMainFile
      \ call docbook#Run('docbook#book#SetMainFile', <f-args>)
command! -bar -range -nargs=? DocbookWrap
      \ call docbook#Run('docbook#tags#Edit', 'docbook.wrap', <q-args>, <range>, <line1>, <line2>)
command! -bar -nargs=? DocbookChangeElement
      \ call docbook#Run('docbook#tags#Edit', 'docbook.changeElement', <q-args>, 0, 0, 0)
command! -bar -nargs=* DocbookTable call docbook#Run('docbook#tags#Table', <f-args>)
command! -bar -range -nargs=? DocbookPaste
      \ call docbook#Run('docbook#paste#Register', <q-args>, <range>, <line1>, <line2>)
command! -bar -nargs=1 -complete=file DocbookInsert call docbook#Run('docbook#paste#File', <q-args>)
command! -bar -bang -nargs=* -complete=customlist,docbook#export#Complete DocbookExport
      \ call docbook#Run('docbook#export#Run', <bang>0, <f-args>)

" Standard LSP, which Neovim has built in.
let s:features = has('nvim') ? 'docbook#nvim#' : 'docbook#vim#features#'
command! -bar DocbookDefinition call docbook#Run(s:features . 'Definition')
command! -bar DocbookReferences call docbook#Run(s:features . 'References')
command! -bar DocbookHover call docbook#Run(s:features . 'Hover')
command! -bar DocbookOutline call docbook#Run(s:features . 'Outline')
command! -bar DocbookDiagnostics call docbook#Run(s:features . 'Diagnostics')
command! -bar -nargs=? DocbookRename call docbook#Run(s:features . 'Rename', <q-args>)
command! -bar -range DocbookCodeAction
      \ call docbook#Run(s:features . 'CodeAction', <range>, <line1>, <line2>)
command! -bar -range DocbookFormat
      \ call docbook#Run(s:features . 'Format', <range>, <line1>, <line2>)
