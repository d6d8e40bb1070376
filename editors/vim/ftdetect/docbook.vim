autocmd BufNewFile,BufRead *.dbk,*.docbook setfiletype xml
