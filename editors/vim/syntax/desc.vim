" Vim syntax for desc scripts.
if exists('b:current_syntax')
  finish
endif

syntax keyword descConditional if else
syntax keyword descRepeat for while
syntax keyword descStatement assert break continue fn outer return
syntax keyword descException try catch
syntax keyword descImport import
syntax keyword descOperator and in not or
syntax keyword descConstant true false nil
syntax match descFunction /\<\h\w*\ze(/
syntax match descNumber /\<\d[0-9_]*\>/
syntax match descComment /#.*/ contains=@Spell
syntax match descEscape /\\[{}"\\nrt]/ contained
syntax region descString start=/\<r"/ end=/"/ end=/$/
syntax region descString start=/"/ end=/"/ end=/$/ contains=descEscape,descInterpolation
syntax region descInterpolation matchgroup=descEscape start=/{/ end=/}/ contained oneline contains=@descCode
syntax region descBraces start=/{/ end=/}/ contained oneline contains=@descCode
syntax cluster descCode contains=descConditional,descRepeat,descOperator,descConstant,descFunction,descNumber,descString,descBraces

highlight default link descConditional Conditional
highlight default link descRepeat Repeat
highlight default link descStatement Statement
highlight default link descException Exception
highlight default link descImport Include
highlight default link descOperator Operator
highlight default link descConstant Constant
highlight default link descFunction Function
highlight default link descNumber Number
highlight default link descComment Comment
highlight default link descEscape Special
highlight default link descString String

let b:current_syntax = 'desc'
