autocmd BufNewFile,BufRead *.desc set filetype=desc
